// The images of points that can matter to one fiber: those in a capsule around its chord. The work
// is in proportion to that capsule, whatever the lengths of the other fibers.
//
// A *candidate* is one vector: the offset from the fiber's centre to the image, and the point's slot.

import type { F32s, Vectors } from "../../engine/kernels/arrays";
import { dot, fnma, lane, mul, narrow, splat, sub } from "../../engine/kernels/f32x4";
import type { Geometry } from "../layout";

/** From three rows of the nodes less the centre: half the chord h, the reach, 1/|h|², and reach². */
export function enclose(geometry: Geometry, fiber: i32, rows: F32s, capsule: F32s): void {
  const row = geometry.row, hx = rows[0], hy = rows[row], hz = rows[2 * row];
  const inverse = splat(chordInverse(hx, hy, hz));
  let sag2 = splat(0);
  for (let p = 0; p < row; p += 4) {
    const x = rows.vector(p), y = rows.vector(row + p), z = rows.vector(2 * row + p);
    sag2 = f32x4.pmax(sag2, toChord(x, y, z, splat(hx), splat(hy), splat(hz), inverse));
  }
  capsule.setVector(0, sag2);
  const sag = sqrt(max(max(capsule[0], capsule[1]), max(capsule[2], capsule[3])));
  const radius = geometry.widestRadius * geometry.halfLength[fiber] + geometry.blendRadius;
  // The points that it is tested against are rounded to f32, at the size of the box.
  const rounding = 2e-7 * (geometry.boxX + geometry.boxY + geometry.boxZ);
  const reach = <f32> (1.001 * (sag + max(radius, geometry.cutoff))),
    loose = reach + <f32> rounding;
  capsule.setVector(0, f32x4(hx, hy, hz, reach));
  capsule[4] = chordInverse(hx, hy, hz), capsule[5] = loose * loose;
}

/**
 * Walks the rows of cells that the capsule meets, and returns the number of candidates. If that is
 * over `capacity` it is only a bound, and the list is not whole.
 */
export function findCandidates(
  geometry: Geometry,
  fiber: i32,
  capsule: F32s,
  capacity: i32,
  out: Vectors,
): i32 {
  const nx = geometry.cellsX, ny = geometry.cellsY, nz = geometry.cellsZ, strain = geometry.strain;
  const perX = <f64> nx / geometry.boxX, perY = <f64> ny / geometry.boxY;
  const perZ = <f64> nz / geometry.boxZ, starts = geometry.pointsByCell.starts;
  const sideY = 1 / perY, sideZ = 1 / perZ, corner = 0.5 * sqrt(sideY * sideY + sideZ * sideZ);
  const centre = geometry.wrappedCentres.from(4 * fiber),
    x = centre[0],
    y = centre[1],
    z = centre[2];
  const hx = <f64> capsule[0],
    hy = <f64> capsule[1],
    hz = <f64> capsule[2],
    reach = <f64> capsule[3];
  // A shape that has blown up has no neighbours, and fails the step's own checks.
  const extent = abs(x) + abs(y) + abs(z) + abs(hx) + abs(hy) + abs(hz) + reach;
  const sides = geometry.boxX + geometry.boxY + geometry.boxZ;
  if (
    !(extent < 10 * (sides + geometry.halfLength[fiber] + geometry.cutoff + geometry.blendRadius))
  ) return 0;
  const perChord2 = 1 / (hy * hy + hz * hz + 1e-30), range2 = (reach + corner) * (reach + corner);
  const stretch = sqrt(1 + strain * strain), slope = hx - strain * hy;
  const firstY = cellAt(y - abs(hy) - reach, perY), lastY = cellAt(y + abs(hy) + reach, perY);

  let count = 0;
  for (let cz = cellAt(z - abs(hz) - reach, perZ); cz <= cellAt(z + abs(hz) + reach, perZ); cz++) {
    const imageZ = imageOf(cz, nz), dz = (<f64> cz + 0.5) * sideZ - z;
    for (let cy = firstY; cy <= lastY; cy++) {
      // Seen along x, the part of the chord from t = low to high is within range of this row.
      const dy = (<f64> cy + 0.5) * sideY - y, along = (dy * hy + dz * hz) * perChord2;
      const gap2 = max(0, dy * dy + dz * dz - along * (dy * hy + dz * hz));
      const spread = sqrt(max(0, range2 - gap2) * perChord2);
      const low = max(along - spread, -1), high = min(along + spread, 1);
      if (gap2 >= range2 || low > high) continue;
      const gap = max(0, sqrt(gap2) - corner), middle = x - strain * y + 0.5 * (low + high) * slope;
      const margin = min(
        stretch * reach,
        sqrt(max(0, reach * reach - gap * gap)) + abs(strain) * reach,
      );
      const width = 0.5 * (high - low) * abs(slope) + margin;
      const left = cellAt(middle - width, perX), right = cellAt(middle + width, perX);

      const imageY = imageOf(cy, ny), shiftY = <f64> imageY * geometry.boxY;
      const row = starts.from(((cz - imageZ * nz) * ny + cy - imageY * ny) * nx);
      for (let imageX = imageOf(left, nx); imageX * nx <= right; imageX++) {
        const first = row[max(left - imageX * nx, 0)],
          end = row[min(right - imageX * nx, nx - 1) + 1];
        if (count + end - first > capacity) {
          count = min(count + end - first, 1 << 28);
          continue;
        }
        const fromXY = f64x2(x - <f64> imageX * geometry.boxX - strain * shiftY, y - shiftY);
        const fromZ = f64x2(z - <f64> imageZ * geometry.boxZ, 0);
        count += listWithin(geometry, capsule, fromXY, fromZ, first, end, out.from(count));
      }
    }
  }
  return count;
}

/** Lists the slots from `first` up to `end` that the capsule holds, if centred at `from`. */
function listWithin(
  geometry: Geometry,
  capsule: F32s,
  fromXY: v128,
  fromZ: v128,
  first: i32,
  end: i32,
  out: Vectors,
): i32 {
  const xs = geometry.sortedPoints,
    ys = xs.from(geometry.sortedRow),
    zs = ys.from(geometry.sortedRow);
  const hx = capsule.splat(0), hy = capsule.splat(1), hz = capsule.splat(2);
  const inverse = capsule.splat(4), reach2 = capsule.splat(5), centre = narrow(fromXY, fromZ);
  const cx = lane(centre, 0),
    cy = lane(centre, 1),
    cz = lane(centre, 2),
    points = geometry.wrappedPoints;
  let count = 0;
  for (let start = first; start < end; start += 64) {
    const size = min(64, end - start);
    let inside: u64 = 0;
    for (let k = 0; k < size; k += 4) {
      const x = sub(xs.vector(start + k), cx), y = sub(ys.vector(start + k), cy);
      const z = sub(zs.vector(start + k), cz), distance2 = toChord(x, y, z, hx, hy, hz, inverse);
      inside |= <u64> i32x4.bitmask(f32x4.lt(distance2, reach2)) << <u64> k;
    }
    for (inside &= u64.MAX_VALUE >> <u64> (64 - size); inside != 0; inside &= inside - 1) {
      // The offset is rounded only once it is small.
      const slot = start + <i32> ctz(inside), at = points.from(4 * slot);
      const offset = narrow(f64x2.sub(at.vector(0), fromXY), f64x2.sub(at.vector(2), fromZ));
      out[count++] = i32x4.replace_lane(offset, 3, slot);
    }
  }
  return count;
}

/** 1/|h|², and finite for a point. @inline */
function chordInverse(hx: f32, hy: f32, hz: f32): f32 {
  return 1 / (hx * hx + hy * hy + hz * hz + <f32> 1e-20);
}

/** The squared distance from (x, y, z) to the chord from −h to h. @inline */
function toChord(x: v128, y: v128, z: v128, hx: v128, hy: v128, hz: v128, inverse: v128): v128 {
  const along = mul(inverse, dot(x, y, z, hx, hy, hz));
  const t = f32x4.pmax(splat(-1), f32x4.pmin(splat(1), along));
  const dx = fnma(t, hx, x), dy = fnma(t, hy, y), dz = fnma(t, hz, z);
  return dot(dx, dy, dz, dx, dy, dz);
}

/** @inline */
function cellAt(coordinate: f64, cellsPerLength: f64): i32 {
  return <i32> floor(coordinate * cellsPerLength);
}

/** @inline */
function imageOf(cell: i32, cells: i32): i32 {
  return (cell >= 0 ? cell : cell - cells + 1) / cells;
}
