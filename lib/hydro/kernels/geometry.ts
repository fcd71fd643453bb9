// Places one fiber for a step: in the periodic cell, in the cell lists, and on each quadrature level.

import { exists, type F32s, type F64s, type Vectors } from "../../engine/kernels/arrays";
import { dot, fma, fnma, mul, splat } from "../../engine/kernels/f32x4";
import { type Geometry, type Level, SEGMENT } from "../layout";

export function placeFiber(geometry: Geometry, fiber: i32, scratch: F64s): void {
  const nodes = geometry.nodes, row = geometry.row, scale = geometry.scale;
  const shape = geometry.positions.from(3 * row * fiber), centre = geometry.centres.from(4 * fiber);
  const offsets = scratch.cast<f32>();
  for (let axis = 0; axis < 3; axis++) {
    const values = shape.from(axis * row);
    centre[axis] = 0.5 * scale * (values[0] + values[nodes - 1]);
    for (let p = 0; p < nodes; p++) {
      offsets[axis * row + p] = <f32> (scale * values[p] - centre[axis]);
    }
  }
  const wrapped = geometry.wrappedCentres.from(4 * fiber);
  geometry.fibersByCell.keys[fiber] = wrap(geometry, centre[0], centre[1], centre[2], wrapped);
  for (let p = 0, point = fiber * nodes; p < nodes; p++, point++) {
    const x = scale * shape[p], y = scale * shape[row + p], z = scale * shape[2 * row + p];
    const out = geometry.wrappedPoints.from(4 * point);
    geometry.pointsByCell.keys[point] = wrap(geometry, x, y, z, out);
  }
  for (let level = geometry.levels; exists(level); level = level.next) {
    resample(level, offsets, nodes, row, splat(1), false, sourcesOf(level, fiber));
  }
  enclose(geometry, fiber, offsets);
}

/** @inline */
export function sourcesOf(level: Level, fiber: i32): Vectors {
  return level.sources.from(SEGMENT * level.segments * fiber);
}

/** Interpolates three f32 rows into a level's segments: as forces with its weights, or as they are. */
export function resample(
  level: Level,
  rows: F32s,
  nodes: i32,
  row: i32,
  scale: v128,
  weighted: bool,
  out: Vectors,
): void {
  const count = 4 * level.segments;
  for (let q = 0; q < count; q += 4, out = out.from(SEGMENT)) {
    let x = splat(0), y = x, z = x, entries = level.resample.from(q);
    for (let p = 0; p < nodes; p++, entries = entries.from(count)) {
      const entry = entries.vector(0);
      x = fma(entry, rows.splat(p), x);
      y = fma(entry, rows.splat(row + p), y);
      z = fma(entry, rows.splat(2 * row + p), z);
    }
    const factor = weighted ? mul(scale, level.weights.vector(q)) : scale;
    out[0] = mul(factor, x), out[1] = mul(factor, y), out[2] = mul(factor, z);
  }
}

/** Stores the point's image in the sheared cell, and returns the number of its list cell. */
function wrap(geometry: Geometry, x: f64, y: f64, z: f64, out: F64s): i32 {
  const u = (x - geometry.strain * y) / geometry.boxX, v = y / geometry.boxY, w = z / geometry.boxZ;
  const shiftY = floor(v) * geometry.boxY;
  out[0] = x - floor(u) * geometry.boxX - geometry.strain * shiftY;
  out[1] = y - shiftY;
  out[2] = z - floor(w) * geometry.boxZ;
  const layer = cellOf(w, geometry.cellsZ) * geometry.cellsY + cellOf(v, geometry.cellsY);
  return layer * geometry.cellsX + cellOf(u, geometry.cellsX);
}

/** @inline */
function cellOf(coordinate: f64, cells: i32): i32 {
  return min(<i32> ((coordinate - floor(coordinate)) * <f64> cells), cells - 1);
}

/** A capsule around the chord that holds every target within the cutoff or a node's radius. */
function enclose(geometry: Geometry, fiber: i32, offsets: F32s): void {
  const row = geometry.row, capsule = geometry.capsules.from(4 * fiber), level = geometry.levels;
  const hx = offsets[0], hy = offsets[row], hz = offsets[2 * row];
  const sources = sourcesOf(level, fiber);
  let sag2 = splat(0);
  for (let segment = 0; segment < level.segments; segment++) {
    const at = sources.from(SEGMENT * segment), inverse = splat(chordInverse(hx, hy, hz));
    const distance2 = toChord(at[0], at[1], at[2], splat(hx), splat(hy), splat(hz), inverse);
    sag2 = f32x4.pmax(sag2, distance2);
  }
  capsule.setVector(0, sag2);
  const sag = sqrt(max(max(capsule[0], capsule[1]), max(capsule[2], capsule[3])));
  const radius = geometry.widestRadius * geometry.halfLength[fiber] + geometry.blendRadius;
  capsule.setVector(0, f32x4(hx, hy, hz, 1.001 * (sag + <f32> max(radius, geometry.cutoff))));
}

/** 1/|h|², and finite for a point. @inline */
export function chordInverse(hx: f32, hy: f32, hz: f32): f32 {
  return 1 / (hx * hx + hy * hy + hz * hz + <f32> 1e-20);
}

/** The squared distance from (x, y, z) to the chord from −h to h. @inline */
export function toChord(
  x: v128,
  y: v128,
  z: v128,
  hx: v128,
  hy: v128,
  hz: v128,
  inverse: v128,
): v128 {
  const along = mul(inverse, dot(x, y, z, hx, hy, hz));
  const t = f32x4.pmax(splat(-1), f32x4.pmin(splat(1), along));
  const dx = fnma(t, hx, x), dy = fnma(t, hy, y), dz = fnma(t, hz, z);
  return dot(dx, dy, dz, dx, dy, dz);
}
