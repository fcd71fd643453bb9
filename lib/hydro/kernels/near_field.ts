// The real-space sums for a block of sorted targets, in f32.

import type { F64s, Vectors } from "../../engine/kernels/arrays";
import { add, dot, narrow, splat, totals } from "../../engine/kernels/f32x4";
import {
  CLOSE_PAIR,
  type Evaluation,
  MIDDLE_LEVEL,
  OWN_FIBER,
  type Search,
  SEGMENT,
  TARGET_BLOCK,
} from "../layout";
import { ewaldSum } from "./ewald_sum";
import { sourcesOf } from "./geometry";
import { directSum } from "./rpy";

export function nearField(job: Evaluation, block: i32, scratch: F64s): void {
  const search = job.search, geometry = search.geometry;
  const end = min((block + 1) * TARGET_BLOCK, geometry.pointsByCell.count);
  for (let slot = block * TARGET_BLOCK; slot < end; slot++) {
    const range = search.ranges.from(4 * slot), near = search.entries.from(range[1]);
    const nearCount = range[2] - range[1];
    let sum = search.periodic
      ? ewaldSum(job, search.entries.from(range[0]), range[1] - range[0], scratch.cast<v128>())
      : allFibers(search, geometry.pointsByCell.order[slot], near, nearCount, scratch);
    for (let k = 0; k < nearCount; k++) sum = add(sum, nearFiber(search, near.from(k)));
    job.nearVelocity[slot] = sum;
  }
}

/** The integral over a fiber that its own nodes do not resolve. */
function nearFiber(search: Search, entry: Vectors): v128 {
  const geometry = search.geometry, source = entry.cast<i32>()[3], kind = source & 3;
  if (kind == OWN_FIBER) return splat(0);
  if (kind == CLOSE_PAIR) return closePair(search, source >> 2);
  const level = kind == MIDDLE_LEVEL ? geometry.levels.next : geometry.levels.next.next;
  return directSum(
    <f32> geometry.sphereRadius,
    sourcesOf(level, source >> 2),
    level.segments,
    entry.cast<f32>(),
  );
}

function closePair(search: Search, pair: i32): v128 {
  const row = search.geometry.row, tensors = search.pairTensors.from(6 * row * pair);
  let segment = sourcesOf(search.geometry.levels, search.pairMembers[2 * pair + 1]);
  let ux = splat(0), uy = ux, uz = ux;
  for (let q = 0; q < row; q += 4, segment = segment.from(SEGMENT)) {
    const xx = tensors.vector(q), xy = tensors.vector(row + q), xz = tensors.vector(2 * row + q);
    const yy = tensors.vector(3 * row + q), yz = tensors.vector(4 * row + q);
    const zz = tensors.vector(5 * row + q);
    ux = add(ux, dot(xx, xy, xz, segment[3], segment[4], segment[5]));
    uy = add(uy, dot(xy, yy, yz, segment[3], segment[4], segment[5]));
    uz = add(uz, dot(xz, yz, zz, segment[3], segment[4], segment[5]));
  }
  return totals(ux, uy, uz);
}

/** In an unbounded fluid: every fiber but those with a fiber entry, added up in f64. */
function allFibers(search: Search, point: i32, near: Vectors, count: i32, scratch: F64s): v128 {
  const geometry = search.geometry, level = geometry.levels, own = point / geometry.nodes;
  const offset = scratch.cast<f32>(), skip = offset.from(4).cast<u8>();
  skip.clear(geometry.fibers);
  for (let k = 0; k < count; k++) {
    const source = near.from(k).cast<i32>()[3], index = source >> 2;
    skip[(source & 3) == CLOSE_PAIR ? search.pairMembers[2 * index + 1] : index] = 1;
  }
  const row = geometry.row, node = geometry.positions.from(3 * row * own + point % geometry.nodes);
  const targetXY = f64x2.mul(f64x2(node[0], node[row]), f64x2.splat(geometry.scale));
  const targetZ = f64x2(node[2 * row] * geometry.scale, 0);
  let sumXY = f64x2.splat(0), sumZ = sumXY;
  for (let fiber = 0; fiber < geometry.fibersByCell.count; fiber++) {
    if (skip[fiber]) continue;
    const centre = geometry.centres.from(4 * fiber);
    const offsetXY = f64x2.sub(targetXY, centre.vector(0));
    offset.setVector(0, narrow(offsetXY, f64x2.sub(targetZ, centre.vector(2))));
    const u = directSum(
      <f32> geometry.sphereRadius,
      sourcesOf(level, fiber),
      level.segments,
      offset,
    );
    sumXY = f64x2.add(sumXY, f64x2.promote_low_f32x4(u));
    sumZ = f64x2.add(sumZ, f64x2.promote_low_f32x4(f32x4.shuffle(u, u, 2, 3, 2, 3)));
  }
  return narrow(sumXY, sumZ);
}
