// Where a fiber comes closest to a target. `series` is three rows of Chebyshev coefficients of
// R(η) = X(η) − target.

import type { F64s } from "../../engine/kernels/arrays";
import { add, fma, mul, splat, sub, total } from "../../engine/kernels/f64x2";

const MAX_ITERATIONS = 12;

/** (a + bi)(c + di) on vectors (re, im). @inline */
function times(a: v128, b: v128): v128 {
  const turned = mul(f64x2.shuffle(b, b, 1, 0), f64x2(-1, 1));
  return fma(f64x2.shuffle(a, a, 0, 0), b, mul(f64x2.shuffle(a, a, 1, 1), turned));
}

/** Stores R, then dR/dη, at a complex η: six vectors (re, im). T_k′ = k U_{k−1}. */
export function evaluate(series: F64s, terms: i32, row: i32, eta: v128, out: F64s): void {
  const twice = add(eta, eta), zero = splat(0);
  let t = f64x2(1, 0), tBefore = eta, u = zero, uBefore = f64x2(-1, 0);
  let x = zero, y = zero, z = zero, dx = zero, dy = zero, dz = zero;
  for (let k = 0; k < terms; k++) {
    const cx = series.splat(k), cy = series.splat(row + k), cz = series.splat(2 * row + k);
    const slope = mul(splat(<f64> k), u);
    x = fma(cx, t, x), y = fma(cy, t, y), z = fma(cz, t, z);
    dx = fma(cx, slope, dx), dy = fma(cy, slope, dy), dz = fma(cz, slope, dz);
    const tNext = sub(times(twice, t), tBefore), uNext = sub(times(twice, u), uBefore);
    tBefore = t, t = tNext, uBefore = u, u = uNext;
  }
  const values = out.cast<v128>();
  values[0] = x, values[1] = y, values[2] = z, values[3] = dx, values[4] = dy, values[5] = dz;
}

/** The real parts' dot product of two of the vectors that `evaluate` stored. @inline */
export function realDot(a: F64s, b: F64s): f64 {
  return a[0] * b[0] + a[2] * b[2] + a[4] * b[4];
}

/** The η in [low, high] nearest the target, by Gauss–Newton. `values` is left evaluated there. */
export function closestPoint(
  series: F64s,
  terms: i32,
  row: i32,
  eta: f64,
  low: f64,
  high: f64,
  values: F64s,
): f64 {
  const slope = values.from(6);
  for (let iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
    evaluate(series, terms, row, f64x2(eta, 0), values);
    const next = max(low, min(high, eta - realDot(values, slope) / realDot(slope, slope)));
    if (!(abs(next - eta) > 1e-7) || iteration == MAX_ITERATIONS) break;
    eta = next;
  }
  return eta;
}

/** The root of R · R near the real `guess`, as (re, im), by Newton's method; NaN if none is found. */
export function complexRoot(series: F64s, terms: i32, row: i32, guess: f64, values: F64s): v128 {
  const real = closestPoint(series, terms, row, guess, -1.25, 1.25, values), slope = values.from(6);
  const height = sqrt(realDot(values, values) / realDot(slope, slope));
  // On the fiber's axis, beyond a tip, the root is double and already found.
  if (height < 1e-6) return f64x2(real, height);

  const v = values.cast<v128>();
  let root = f64x2(real, height);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    evaluate(series, terms, row, root, values);
    const square = add(add(times(v[0], v[0]), times(v[1], v[1])), times(v[2], v[2]));
    const half = add(add(times(v[0], v[3]), times(v[1], v[4])), times(v[2], v[5]));
    const step = mul(times(square, mul(half, f64x2(1, -1))), splat(0.5 / magnitude2(half)));
    root = sub(root, step);
    // Convergence is quadratic: the error left is the square of this share of the height.
    if (magnitude2(step) < 1e-12 * height * height) return root;
  }
  return splat(NaN);
}

/** @inline */
function magnitude2(z: v128): f64 {
  return total(mul(z, z));
}
