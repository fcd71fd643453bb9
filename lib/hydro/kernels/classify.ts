// Decides what each of a fiber's candidates needs: its *kind*, which is the number of the first level
// that resolves it, and its *mask*, which has a bit for each node within the cutoff.

import { exists, type F32s, type I32s, type Vectors } from "../../engine/kernels/arrays";
import { add, fma, lane, splat, sub } from "../../engine/kernels/f32x4";
import type { Geometry } from "../layout";
import { transposeRun } from "./lanes";
import { placeOnLevel, placesOf } from "./levels";

/**
 * Drops the candidates that need nothing, and returns how many are left. A close pair has the kind
 * `levelCount`, and a point of the fiber itself the next. `work` holds 6 (count + 8) words.
 */
export function classify(
  geometry: Geometry,
  fiber: i32,
  rows: F32s,
  list: Vectors,
  count: i32,
  masks: I32s,
  kinds: I32s,
  work: Vectors,
): i32 {
  const nodes = geometry.nodes, firstOwn = nodes * fiber, ownKind = geometry.levelCount + 1;
  const doubtful = work.from(8),
    hits = doubtful.from(count + 8).cast<i32>(),
    which = hits.from(count + 8);
  const order = geometry.pointsByCell.order;
  let level = geometry.levels, kept = 0, left = 0;
  examine(geometry, placesOf(level, fiber), level.nodes, true, list, count, masks, work);
  // Which way a candidate goes is hard to predict, so these loops have no branch on it.
  for (let k = 0; k < count; k++) {
    const candidate = list[k], mask = masks[k];
    const node = order[i32x4.extract_lane(candidate, 3)] - firstOwn;
    const isOwn = <u32> node < <u32> nodes && isHomeImage(geometry, rows.from(node), candidate);
    const isHit = (mask >>> 31) & ~<i32> isOwn;
    list[kept] = candidate, masks[kept] = mask & 0x7fffffff, kinds[kept] = isOwn ? ownKind : isHit;
    doubtful[left] = candidate, which[left] = kept;
    left += isHit, kept += <i32> (mask != 0) | <i32> isOwn;
  }
  for (level = level.next; exists(level) && left > 0; level = level.next) {
    placeOnLevel(geometry, level, fiber, rows);
    examine(geometry, placesOf(level, fiber), level.nodes, false, doubtful, left, hits, work);
    const examined = left;
    left = 0;
    for (let k = 0; k < examined; k++) {
      const isHit = hits[k] >>> 31, place = which[k];
      kinds[place] += isHit;
      doubtful[left] = doubtful[k], which[left] = place;
      left += isHit;
    }
  }
  return kept;
}

/** Stores masks, eight at a time. The sign bit says that a node is too near. @inline */
function examine(
  geometry: Geometry,
  places: Vectors,
  nodes: i32,
  withCutoff: bool,
  list: Vectors,
  count: i32,
  out: I32s,
  work: Vectors,
): void {
  const cutoff2 = splat(<f32> (geometry.cutoff * geometry.cutoff)), bits = geometry.maskBits;
  for (let k = count; k < count + 8; k++) list[k] = splat(0);
  for (let k = 0; k < count; k += 8) {
    transposeRun(list.from(k), work), transposeRun(list.from(k + 4), work.from(4));
    const x0 = work[0], y0 = work[1], z0 = work[2], x1 = work[4], y1 = work[5], z1 = work[6];
    let near0 = splat(0), near1 = near0, mask0 = near0, mask1 = near0;
    for (let q = 0, next = places; q < nodes; q++, next = next.from(1)) {
      const place = next[0], x = lane(place, 0), y = lane(place, 1), z = lane(place, 2);
      const less = f32x4.shuffle(place, place, 3, 3, 3, 3);
      const excess0 = squarePlus(sub(x0, x), sub(y0, y), sub(z0, z), less);
      const excess1 = squarePlus(sub(x1, x), sub(y1, y), sub(z1, z), less);
      near0 = v128.or(near0, excess0), near1 = v128.or(near1, excess1);
      if (!withCutoff) continue;
      const limit = add(cutoff2, less), bit = bits.splat(q);
      mask0 = v128.or(mask0, v128.and(bit, f32x4.lt(excess0, limit)));
      mask1 = v128.or(mask1, v128.and(bit, f32x4.lt(excess1, limit)));
    }
    const sign = i32x4.splat(1 << 31);
    out.setVector(k, v128.or(mask0, v128.and(sign, near0)));
    out.setVector(k + 4, v128.or(mask1, v128.and(sign, near1)));
  }
}

/** @inline */
function squarePlus(x: v128, y: v128, z: v128, term: v128): v128 {
  return fma(z, z, fma(y, y, fma(x, x, term)));
}

/** Whether a point of the fiber is that very node, and not an image of it. */
function isHomeImage(geometry: Geometry, node: F32s, offset: v128): bool {
  const x = node[0] - f32x4.extract_lane(offset, 0);
  const y = node[geometry.row] - f32x4.extract_lane(offset, 1);
  const z = node[2 * geometry.row] - f32x4.extract_lane(offset, 2);
  return abs(x) * 2 < geometry.boxX && abs(y) * 2 < geometry.boxY && abs(z) * 2 < geometry.boxZ;
}
