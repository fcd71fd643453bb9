// The fiber images that can matter to a batch of targets in one list cell.
//
// Candidates are kept twice. In f32, four to a group of eight vectors, for the capsule test: the
// centre from the batch's centre, the half chord h, 1/|h|², and the squared reach. And one by one in
// f64, for exact offsets: the centre, then the fiber's number and half length in one double's room.

import type { F32s, F64s } from "../../engine/kernels/arrays";
import { narrow, splat } from "../../engine/kernels/f32x4";
import type { Geometry } from "../layout";
import { chordInverse, toChord } from "./geometry";

export const GROUP = 8;

/** @inline */
export function fiberOf(candidate: F64s): i32 {
  return candidate.cast<i32>()[6];
}

/** In every lane. @inline */
export function halfLengthOf(candidate: F64s): v128 {
  return candidate.cast<f32>().splat(7);
}

/** From the candidate's centre to the target, rounded only once it is small. @inline */
export function offsetOf(candidate: F64s, target: F64s): v128 {
  const z = f64x2.sub(target.splat(2), candidate.splat(2));
  return narrow(f64x2.sub(target.vector(0), candidate.vector(0)), z);
}

/** Stores the centre and the radius of a sphere around the sorted targets `first` up to `end`. */
export function boundTargets(geometry: Geometry, first: i32, end: i32, ball: F64s): void {
  let lowXY = f64x2.splat(Infinity), lowZ = lowXY, highXY = f64x2.neg(lowXY), highZ = highXY;
  for (let slot = first; slot < end; slot++) {
    const point = geometry.wrappedPoints.from(4 * geometry.pointsByCell.order[slot]);
    lowXY = f64x2.pmin(lowXY, point.vector(0)), highXY = f64x2.pmax(highXY, point.vector(0));
    lowZ = f64x2.pmin(lowZ, point.vector(2)), highZ = f64x2.pmax(highZ, point.vector(2));
  }
  ball.setVector(0, f64x2.mul(f64x2.splat(0.5), f64x2.add(lowXY, highXY)));
  ball.setVector(2, f64x2.mul(f64x2.splat(0.5), f64x2.add(lowZ, highZ)));
  let radius2 = 0.0;
  for (let slot = first; slot < end; slot++) {
    const point = geometry.wrappedPoints.from(4 * geometry.pointsByCell.order[slot]);
    const x = point[0] - ball[0], y = point[1] - ball[1], z = point[2] - ball[2];
    radius2 = max(radius2, x * x + y * y + z * z);
  }
  ball[3] = sqrt(radius2);
}

/** Returns how many there are. Those past `capacity` are counted and not stored. */
export function findCandidates(
  geometry: Geometry,
  ball: F64s,
  capacity: i32,
  groups: F32s,
  exact: F64s,
): i32 {
  const nx = geometry.cellsX, ny = geometry.cellsY, nz = geometry.cellsZ, strain = geometry.strain;
  const starts = geometry.fibersByCell.starts, order = geometry.fibersByCell.order;
  // No point of a fiber is further from the middle of its chord than half its length. The margin
  // covers the stretch of an extrapolated shape.
  const radius = geometry.widestRadius * geometry.longestHalf + geometry.blendRadius;
  const range = ball[3] + 1.1 * geometry.longestHalf + max(geometry.cutoff, radius);
  const perX = <f64> nx / geometry.boxX, perY = <f64> ny / geometry.boxY;
  const perZ = <f64> nz / geometry.boxZ;

  let count = 0;
  for (let cz = cellAt(ball[2] - range, perZ); cz <= cellAt(ball[2] + range, perZ); cz++) {
    const imageZ = imageOf(cz, nz), shiftZ = <f64> imageZ * geometry.boxZ;
    const gapZ = gapTo(ball[2], cz, perZ), rangeY = sqrt(max(0, range * range - gapZ * gapZ));
    for (let cy = cellAt(ball[1] - rangeY, perY); cy <= cellAt(ball[1] + rangeY, perY); cy++) {
      const imageY = imageOf(cy, ny), shiftY = <f64> imageY * geometry.boxY;
      const row = ((cz - imageZ * nz) * ny + cy - imageY * ny) * nx;
      const gapY = gapTo(ball[1], cy, perY), middle = ball[0] - strain * (<f64> cy + 0.5) / perY;
      const rangeX = sqrt(max(0, rangeY * rangeY - gapY * gapY)) + 0.5 * abs(strain) / perY;
      const low = cellAt(middle - rangeX, perX), high = cellAt(middle + rangeX, perX);
      for (let imageX = imageOf(low, nx); imageX <= imageOf(high, nx); imageX++) {
        const shiftX = <f64> imageX * geometry.boxX + strain * shiftY;
        const end = starts[row + min(high - imageX * nx, nx - 1) + 1];
        for (let place = starts[row + max(low - imageX * nx, 0)]; place < end; place++) {
          const fiber = order[place], centre = geometry.wrappedCentres.from(4 * fiber);
          const cx = centre[0] + shiftX, cy = centre[1] + shiftY, cz = centre[2] + shiftZ;
          const x = <f32> (cx - ball[0]), y = <f32> (cy - ball[1]), z = <f32> (cz - ball[2]);
          const capsule = geometry.capsules.from(4 * fiber), reach = capsule[3] + <f32> ball[3];
          const inverse = chordInverse(capsule[0], capsule[1], capsule[2]);
          const hx = capsule.splat(0), hy = capsule.splat(1), hz = capsule.splat(2);
          const distance2 = toChord(splat(x), splat(y), splat(z), hx, hy, hz, splat(inverse));
          if (f32x4.extract_lane(distance2, 0) >= reach * reach) continue;
          if (count < capacity) {
            const lane = laneOf(groups, count), precise = exact.from(4 * count);
            lane[0] = x, lane[4] = y, lane[8] = z;
            lane[12] = capsule[0], lane[16] = capsule[1], lane[20] = capsule[2];
            lane[24] = inverse, lane[28] = capsule[3] * capsule[3];
            precise[0] = cx, precise[1] = cy, precise[2] = cz;
            precise.cast<i32>()[6] = fiber,
              precise.cast<f32>()[7] = <f32> geometry.halfLength[fiber];
          }
          count++;
        }
      }
    }
  }
  // A negative squared reach rules out the last group's spare lanes.
  for (let spare = count; spare < capacity && (spare & 3) != 0; spare++) {
    laneOf(groups, spare)[28] = -1;
  }
  return count;
}

/** @inline */
function laneOf(groups: F32s, candidate: i32): F32s {
  return groups.from(GROUP * (candidate & ~3) + (candidate & 3));
}

/** @inline */
function cellAt(coordinate: f64, cellsPerLength: f64): i32 {
  return <i32> floor(coordinate * cellsPerLength);
}

/** @inline */
function imageOf(cell: i32, cells: i32): i32 {
  return (cell >= 0 ? cell : cell - cells + 1) / cells;
}

/** The distance along an axis to the nearest side of a cell; zero inside. @inline */
function gapTo(coordinate: f64, cell: i32, cellsPerLength: f64): f64 {
  return max(0, abs(coordinate * cellsPerLength - <f64> cell - 0.5) - 0.5) / cellsPerLength;
}
