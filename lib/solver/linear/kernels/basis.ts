// Between a fiber's unknowns and its fields: see ../modes.ts.
//
// A fiber's geometry holds its resistance rows, its two normals at the nodes, the same on the grid of
// 2N, the Chebyshev moments of its tension, and its greatest compression.

import type { F64s } from "../../../engine/kernels/arrays";
import { dot, fma, fnma, inverseSqrt, mul, sub } from "../../../engine/kernels/f64x2";
import { project, transform, transformTwo } from "../../../engine/kernels/products";
import { resistance } from "../../../fiber/kernels/drag";
import { fromFirstNode } from "../../../fiber/kernels/fields";
import { transportedFrame } from "../../../fiber/kernels/frame";
import { type Operators, RESISTANCE_ROWS } from "../../../fiber/layout";
import type { Balance } from "../layout";

/** @inline */
export function geometryOf(job: Balance, fiber: i32): F64s {
  return job.geometry.from(job.modes.geometrySize * fiber);
}

/** @inline */
export function normalsOf(ops: Operators, geometry: F64s): F64s {
  return geometry.from(RESISTANCE_ROWS * ops.row);
}

/** @inline */
export function fineNormalsOf(ops: Operators, geometry: F64s): F64s {
  return normalsOf(ops, geometry).from(6 * ops.row);
}

/** Entry j is half of ∫ T T_|j| dη, from j = −row to 2 row. The compression follows. @inline */
export function tensionOf(ops: Operators, geometry: F64s): F64s {
  return fineNormalsOf(ops, geometry).from(6 * ops.fineRow + ops.row);
}

/** The dot product of two fields, at the pair of nodes where both start. @inline */
export function dotAt(a: F64s, b: F64s, row: i32): v128 {
  const ax = a.vector(0), ay = a.vector(row), az = a.vector(2 * row);
  return dot(ax, ay, az, b.vector(0), b.vector(row), b.vector(2 * row));
}

/** Writes the resistance and both sets of normals. Those at the nodes follow the finer ones. */
export function findFrames(job: Balance, fiber: i32, scratch: F64s): void {
  const ops = job.fibers.operators, row = ops.row, geometry = geometryOf(job, fiber);
  const tangents = job.shape.tangents.from(3 * row * fiber), fine = fineNormalsOf(ops, geometry);
  const first = normalsOf(ops, geometry), second = first.from(3 * row);
  resistance(job.fibers, fiber, tangents, geometry);
  transportedFrame(ops, tangents, fine, scratch);
  transform(job.modes.fromFine, fine, ops.fineRow, 2 * ops.nodes, first, row);
  for (let p = 0; p < row; p += 2) {
    const tx = tangents.vector(p), ty = tangents.vector(row + p), tz = tangents.vector(2 * row + p);
    const along = dotAt(first.from(p), tangents.from(p), row);
    let x = fnma(along, tx, first.vector(p)), y = fnma(along, ty, first.vector(row + p));
    let z = fnma(along, tz, first.vector(2 * row + p));
    // Padding has no length to divide by.
    const scale = inverseSqrt(f64x2.max(dot(x, y, z, x, y, z), f64x2.splat(1e-30)));
    x = mul(scale, x), y = mul(scale, y), z = mul(scale, z);
    first.setVector(p, x), first.setVector(row + p, y), first.setVector(2 * row + p, z);
    second.setVector(p, sub(mul(ty, z), mul(tz, y)));
    second.setVector(row + p, sub(mul(tz, x), mul(tx, z)));
    second.setVector(2 * row + p, sub(mul(tx, y), mul(ty, x)));
  }
}

/** The slope dδX/dη that the unknowns give. */
export function slopeOf(job: Balance, fiber: i32, unknowns: F64s, slope: F64s): void {
  const ops = job.fibers.operators, row = ops.row;
  const first = normalsOf(ops, geometryOf(job, fiber)), second = first.from(3 * row);
  transformTwo(job.modes.basis, unknowns, row, ops.nodes - 1, slope, row);
  for (let p = 0; p < row; p += 2) {
    const a = slope.vector(p), b = slope.vector(row + p);
    for (let at = p; at < 3 * row; at += row) {
      slope.setVector(at, fma(a, first.vector(at), mul(b, second.vector(at))));
    }
  }
}

/** out = centre + scale ∫ slope dη. */
export function integrate(job: Balance, slope: F64s, scale: f64, centre: F64s, out: F64s): void {
  const ops = job.fibers.operators, row = ops.row, ones = ops.ones, factor = f64x2.splat(scale);
  transform(job.modes.integral, slope, row, ops.nodes, out, row);
  for (let axis = 0; axis < 3; axis++) {
    const values = out.from(axis * row), shift = centre.splat(axis);
    for (let p = 0; p < row; p += 2) {
      values.setVector(p, fma(factor, values.vector(p), mul(shift, ones.vector(p))));
    }
  }
}

/** d⁴/dη⁴ of the integral of `slope`. Its straight part is left out, and with it the rounding. */
export function bend(job: Balance, slope: F64s, out: F64s, scratch: F64s): void {
  const ops = job.fibers.operators;
  fromFirstNode(scratch, slope, ops.row);
  transform(job.modes.bending, scratch, ops.row, ops.nodes, out, ops.row);
}

/** out = K* density. Leaves in `fine` the weighted ∫ density ds on the grid of 2N, three rows of five. */
export function test(job: Balance, fiber: i32, density: F64s, out: F64s, fine: F64s): void {
  const ops = job.fibers.operators, row = ops.row, fineRow = ops.fineRow;
  const first = fineNormalsOf(ops, geometryOf(job, fiber)), second = first.from(3 * fineRow);
  const across = fine.from(3 * fineRow);
  transform(job.modes.motionAdjoint, density, row, ops.nodes, fine, fineRow);
  for (let q = 0; q < 2 * ops.nodes; q += 2) {
    across.setVector(q, dotAt(first.from(q), fine.from(q), fineRow));
    across.setVector(fineRow + q, dotAt(second.from(q), fine.from(q), fineRow));
  }
  transformTwo(ops.basisAdjoint, across, fineRow, 2 * ops.nodes, out, row);
  out.from(2 * row).clear(job.modes.unknowns - 2 * row);
  project(ops.weights, density, row, out.from(2 * row));
}

/** field −= shearRate · (y − ȳ) x̂, with y the second row of `heights` and ȳ its mean. */
export function subtractShear(ops: Operators, shearRate: f64, heights: F64s, field: F64s): void {
  if (shearRate == 0) return;
  const row = ops.row, y = heights.from(row), rate = f64x2.splat(shearRate);
  let mean = 0.0;
  for (let p = 0; p < ops.nodes; p++) mean += 0.5 * ops.weights[p] * y[p];
  for (let p = 0; p < row; p += 2) {
    const arm = fnma(f64x2.splat(mean), ops.ones.vector(p), y.vector(p));
    field.setVector(p, fnma(rate, arm, field.vector(p)));
  }
}
