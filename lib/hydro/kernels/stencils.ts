// Spreading and interpolation with the exponential-of-semicircle kernel, in lattice coordinates.
//
// A point's stencil is its first grid point (i32 x, y, z), then eight weights for each axis. Stencils
// run over the far x and y edges into ghost points, and wrap in z. Rows are 4 to 8 points wide; the
// tests on the width always go one way, and cost less than a loop.

import type { F32s, F64s, Vectors } from "../../engine/kernels/arrays";
import { fma, mul, splat } from "../../engine/kernels/f32x4";
import { type Grid, SLOT_BLOCK, STENCIL, STENCIL_TERMS } from "../layout";
import { blockEnd } from "./geometry";

/** For a block of slots, the first z plane of each one's stencil. */
export function findPlanes(grid: Grid, block: i32, _scratch: F64s): void {
  const geometry = grid.geometry, sources = geometry.fibersByCell.count * geometry.nodes;
  for (let slot = block * SLOT_BLOCK, end = blockEnd(geometry, block); slot < end; slot++) {
    const left = leftEdge(grid, geometry.wrappedPoints[4 * slot + 2] / geometry.boxZ, grid.z.size);
    const isSource = geometry.pointsByCell.order[slot] < sources;
    grid.pointsByPlane.keys[slot] = isSource ? firstPoint(left, grid.z.size) : grid.z.size;
  }
}

/** Stencils are stored plane after plane, which is how they are read. */
export function placeStencils(grid: Grid, block: i32, _scratch: F64s): void {
  const geometry = grid.geometry;
  for (let place = block * SLOT_BLOCK, end = blockEnd(geometry, block); place < end; place++) {
    const slot = grid.pointsByPlane.order[place], at = geometry.wrappedPoints.from(4 * slot);
    const u = (at[0] - geometry.strain * at[1]) / geometry.boxX,
      stencil = grid.stencils.from(STENCIL * place);
    const x = placeAxis(grid, u, grid.x.size, stencil.from(1));
    const y = placeAxis(grid, at[1] / geometry.boxY, grid.y.size, stencil.from(3));
    const z = placeAxis(grid, at[2] / geometry.boxZ, grid.z.size, stencil.from(5));
    stencil[0] = i32x4(x, y, z, 0);
    grid.stencilOf[geometry.pointsByCell.order[slot]] = place;
  }
}

/** In grid cells. @inline */
function leftEdge(grid: Grid, coordinate: f64, size: i32): f64 {
  return coordinate * <f64> size - 0.5 * <f64> grid.width;
}

/** @inline */
function firstPoint(left: f64, size: i32): i32 {
  const first = <i32> ceil(left);
  return first < 0 ? first + size : first;
}

/** Stores the weights along one axis, and returns the first grid point. @inline */
function placeAxis(grid: Grid, coordinate: f64, size: i32, weights: Vectors): i32 {
  const left = leftEdge(grid, coordinate, size);
  const t = splat(<f32> (2 * (ceil(left) - left) - 1)), terms = grid.stencilPolynomials;
  let low = terms[0], high = terms[1];
  for (let k = 2; k < 2 * STENCIL_TERMS; k += 2) {
    low = fma(low, t, terms[k]), high = fma(high, t, terms[k + 1]);
  }
  weights[0] = low, weights[1] = high;
  return firstPoint(left, size);
}

/** Adds to a plane the forces of every point whose stencil crosses it, in a fixed order. */
export function spread(grid: Grid, z: i32, plane: Vectors): void {
  const width = grid.width, stride = grid.rowStride, sort = grid.pointsByPlane;
  for (let layer = 0; layer < width; layer++) {
    const home = z < layer ? z - layer + grid.z.size : z - layer, end = sort.starts[home + 1];
    for (let place = sort.starts[home]; place < end; place++) {
      const stencil = grid.stencils.from(STENCIL * place);
      const first = stencil.cast<i32>(), w = stencil.from(1).cast<f32>();
      const force = mul(grid.forces[place], w.splat(16 + layer));
      const w0 = w.splat(0), w1 = w.splat(1), w2 = w.splat(2), w3 = w.splat(3), w4 = w.splat(4);
      let row = plane.from(first[1] * stride + first[0]);
      for (let j = 0; j < width; j++, row = row.from(stride)) {
        const f = mul(force, w.splat(8 + j));
        row[0] = fma(f, w0, row[0]), row[1] = fma(f, w1, row[1]);
        row[2] = fma(f, w2, row[2]), row[3] = fma(f, w3, row[3]);
        if (width == 4) continue;
        row[4] = fma(f, w4, row[4]);
        if (width == 5) continue;
        row[5] = fma(f, w.splat(5), row[5]);
        if (width > 6) row[6] = fma(f, w.splat(6), row[6]);
        if (width > 7) row[7] = fma(f, w.splat(7), row[7]);
      }
    }
  }
}

/** The velocity (x, y, z, 0) at a stencil's point. */
export function interpolate(grid: Grid, place: i32): v128 {
  const width = grid.width, stride = grid.rowStride, stencil = grid.stencils.from(STENCIL * place);
  const first = stencil.cast<i32>(), w = stencil.from(1).cast<f32>();
  const corner = grid.planes.from(first[1] * stride + first[0]);
  let s0 = splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
  for (let layer = 0, z = first[2]; layer < width; layer++, z = z + 1 == grid.z.size ? 0 : z + 1) {
    const wz = w.splat(16 + layer);
    let row = corner.from(z * grid.planeStride);
    for (let j = 0; j < width; j++, row = row.from(stride)) {
      const weight = mul(wz, w.splat(8 + j));
      s0 = fma(weight, row[0], s0), s1 = fma(weight, row[1], s1);
      s2 = fma(weight, row[2], s2), s3 = fma(weight, row[3], s3);
      if (width == 4) continue;
      s4 = fma(weight, row[4], s4);
      if (width == 5) continue;
      s5 = fma(weight, row[5], s5);
      if (width > 6) s6 = fma(weight, row[6], s6);
      if (width > 7) s7 = fma(weight, row[7], s7);
    }
  }
  return weighFour(w, s0, s1, s2, s3, weighFour(w.from(4), s4, s5, s6, s7, splat(0)));
}

/** @inline */
function weighFour(w: F32s, a: v128, b: v128, c: v128, d: v128, sum: v128): v128 {
  return fma(w.splat(0), a, fma(w.splat(1), b, fma(w.splat(2), c, fma(w.splat(3), d, sum))));
}
