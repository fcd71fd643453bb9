// Moves a fiber by its velocity U, sec:Xsupdate: turn each tangent about Ω = τ × U_s, and integrate.
//
// The paper forms Ω on 2N nodes and interpolates it back. That grid holds the product of the two
// polynomials exactly, so the result is the product at the N nodes.

import type { F64s } from "../arrays";
import { dot, fma, fnma, largest, mul, splat, sub, total } from "../f64x2";
import { CHEBYSHEV_TAIL, REVERSAL, ROTATION, SPEED, type Step, STRETCH } from "../layout";
import { project, transform } from "../products";

/** Terms of the series for sine and cosine: exact to rounding for angles up to 2. */
const TERMS = 12;

export function move(step: Step, fiber: i32, measures: F64s, scratch: F64s): void {
  const ops = step.operators, nodes = ops.nodes, row = ops.row, at = 3 * row * fiber;
  const velocity = step.velocity.from(at), tangents = step.newTangents.from(at);
  const before = step.positions.from(at), after = step.newPositions.from(at);
  const halfLength = step.halfLength[fiber], slope = scratch, integral = slope.from(3 * row);

  transform(ops.derivative, velocity, row, nodes, slope, row);
  measures[ROTATION] = rotate(step, at, slope, step.dt / halfLength);
  transform(ops.integral, tangents, row, nodes, integral, row);
  for (let start = 0; start < 3 * row; start += row) {
    const first = splat(before[start] + step.dt * velocity[start]);
    for (let p = 0; p < row; p += 2) {
      const offset = mul(splat(halfLength), integral.vector(start + p));
      after.setVector(start + p, fma(first, ops.ones.vector(p), offset));
    }
  }

  transform(ops.derivative, integral, row, nodes, slope, row);
  measure(step, fiber, slope, measures);
  project(ops.lastCoefficients, tangents, row, slope);
  project(ops.lastCoefficients.from(row), tangents, row, slope.from(3));
  let tail = 0.0;
  for (let k = 0; k < 6; k++) tail = max(tail, abs(slope[k]));
  measures[CHEBYSHEV_TAIL] = tail;
}

/** Rodrigues' formula, eq:updateXs, for the rotation vectors scale · τ × slope. */
function rotate(step: Step, at: i32, slope: F64s, scale: f64): f64 {
  const row = step.operators.row, middle = step.midTangents.from(at);
  const before = step.tangents.from(at), after = step.newTangents.from(at);
  let widest = splat(0);
  for (let p = 0; p < row; p += 2) {
    const mx = middle.vector(p), my = middle.vector(row + p), mz = middle.vector(2 * row + p);
    const dx = slope.vector(p), dy = slope.vector(row + p), dz = slope.vector(2 * row + p);
    const wx = mul(splat(scale), cross(my, mz, dy, dz));
    const wy = mul(splat(scale), cross(mz, mx, dz, dx));
    const wz = mul(splat(scale), cross(mx, my, dx, dy));
    const angle2 = dot(wx, wy, wz, wx, wy, wz);
    widest = f64x2.max(widest, angle2);

    // sin θ / θ and (1 − cos θ) / θ², which need no special case at θ = 0.
    let sinc = splat(1), versine = splat(1);
    for (let k = TERMS; k > 0; k--) {
      sinc = fnma(mul(angle2, splat(1 / <f64> (2 * k * (2 * k + 1)))), sinc, splat(1));
      versine = fnma(mul(angle2, splat(1 / <f64> ((2 * k + 1) * (2 * k + 2)))), versine, splat(1));
    }
    versine = mul(splat(0.5), versine);

    const tx = before.vector(p), ty = before.vector(row + p), tz = before.vector(2 * row + p);
    const cosine = fnma(angle2, versine, splat(1));
    const axial = mul(versine, dot(wx, wy, wz, tx, ty, tz));
    const x = fma(cosine, tx, fma(sinc, cross(wy, wz, ty, tz), mul(axial, wx)));
    const y = fma(cosine, ty, fma(sinc, cross(wz, wx, tz, tx), mul(axial, wy)));
    const z = fma(cosine, tz, fma(sinc, cross(wx, wy, tx, ty), mul(axial, wz)));
    // One Newton step towards unit length keeps rounding from adding up over millions of steps.
    const trim = fnma(splat(0.5), dot(x, y, z, x, y, z), splat(1.5));
    after.setVector(p, mul(trim, x));
    after.setVector(row + p, mul(trim, y));
    after.setVector(2 * row + p, mul(trim, z));
  }
  return sqrt(largest(widest));
}

/** One component of a × b from the other two. @inline */
function cross(a1: v128, a2: v128, b1: v128, b2: v128): v128 {
  return fnma(a2, b1, mul(a1, b2));
}

/** Speed, the stretch of the interpolant whose dX/ds is `slope`, and reversal. */
function measure(step: Step, fiber: i32, slope: F64s, measures: F64s): void {
  const ops = step.operators, row = ops.row, at = 3 * row * fiber;
  const velocity = step.velocity.from(at), now = step.positions.from(at);
  const before = step.oldPositions.from(at);
  let speed2 = splat(0), onward = speed2, stretch = speed2;
  for (let p = 0; p < row; p += 2) {
    const x = velocity.vector(p), y = velocity.vector(row + p), z = velocity.vector(2 * row + p);
    const lastX = sub(now.vector(p), before.vector(p));
    const lastY = sub(now.vector(row + p), before.vector(row + p));
    const lastZ = sub(now.vector(2 * row + p), before.vector(2 * row + p));
    speed2 = fma(ops.weights.vector(p), dot(x, y, z, x, y, z), speed2);
    onward = fma(ops.weights.vector(p), dot(x, y, z, lastX, lastY, lastZ), onward);
    const sx = slope.vector(p), sy = slope.vector(row + p), sz = slope.vector(2 * row + p);
    const error = sub(f64x2.sqrt(dot(sx, sy, sz, sx, sy, sz)), ops.ones.vector(p));
    stretch = f64x2.max(stretch, f64x2.abs(error));
  }
  measures[SPEED] = sqrt(0.5 * total(speed2));
  measures[STRETCH] = largest(stretch);
  const halfLength = step.halfLength[fiber];
  const moveBack = -0.125 * step.dt * total(onward) / (halfLength * halfLength);
  measures[REVERSAL] = step.history * sqrt(max(moveBack, turnBack(step, at)));
}

/** The largest −Δτ · Δτ′ of this step's and the last one's change in a tangent, or zero. */
function turnBack(step: Step, at: i32): f64 {
  const row = step.operators.row, before = step.oldTangents.from(at), now = step.tangents.from(at);
  const next = step.newTangents.from(at);
  let most = splat(0);
  for (let p = 0; p < row; p += 2) {
    let product = splat(0);
    for (let i = p; i < 3 * row; i += row) {
      const last = sub(now.vector(i), before.vector(i));
      product = fnma(last, sub(next.vector(i), now.vector(i)), product);
    }
    most = f64x2.max(most, product);
  }
  return largest(most);
}
