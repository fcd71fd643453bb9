// A fiber on the quadrature levels, a vector a node.

import type { F32s, Vectors } from "../../engine/kernels/arrays";
import { fma, mul, splat } from "../../engine/kernels/f32x4";
import type { Geometry, Level } from "../layout";
import { transpose } from "./lanes";

/** @inline */
export function placesOf(level: Level, fiber: i32): Vectors {
  return level.places.from(level.row * fiber);
}

/** Stores the fiber's places on a level, from three rows of its nodes less its centre. */
export function placeOnLevel(geometry: Geometry, level: Level, fiber: i32, rows: F32s): void {
  const half = splat(<f32> geometry.halfLength[fiber]), blend = splat(<f32> geometry.blendRadius);
  const out = placesOf(level, fiber);
  for (let q = 0; q < level.row; q += 4) {
    const radius = fma(half, level.radii.vector(q), blend);
    resampleFour(geometry, level, q, rows, splat(1), f32x4.neg(mul(radius, radius)), out.from(q));
  }
}

/** Stores the weighted forces on a level, from three rows of the force density. */
export function weighOnLevel(
  geometry: Geometry,
  level: Level,
  fiber: i32,
  rows: F32s,
  out: Vectors,
): void {
  const half = splat(<f32> geometry.halfLength[fiber]);
  for (let q = 0; q < level.row; q += 4) {
    const weights = mul(half, level.weights.vector(q));
    resampleFour(geometry, level, q, rows, weights, splat(0), out.from(q));
  }
}

/** Interpolates to the nodes from q on, and stores (scale x, scale y, scale z, last). @inline */
function resampleFour(
  geometry: Geometry,
  level: Level,
  q: i32,
  rows: F32s,
  scale: v128,
  last: v128,
  out: Vectors,
): void {
  const nodes = geometry.nodes, ys = rows.from(geometry.row), zs = ys.from(geometry.row);
  const stride = level.row;
  let x = rows.vector(q), y = ys.vector(q), z = zs.vector(q);
  if (level.nodes != nodes) {
    x = y = z = splat(0);
    for (let p = 0, entries = level.resample.from(q); p < nodes; p++) {
      const entry = entries.vector(0);
      x = fma(entry, rows.splat(p), x), y = fma(entry, ys.splat(p), y);
      z = fma(entry, zs.splat(p), z), entries = entries.from(stride);
    }
  }
  transpose(mul(scale, x), mul(scale, y), mul(scale, z), last, out);
}
