// Builds the near lists of the targets in one cell. For each fiber image near a target:
//
// - If the fiber's own nodes resolve the target, its segments within the cutoff are listed.
// - If not, all its segments are listed as smooth-only (a negative source, ~segment), and a fiber
//   entry names the first level that does resolve the target, or a new close pair.
// - The target's own fiber is listed as smooth-only, with nothing in its place.
//
// Where a target's entries land in the shared list depends on the threads; their order does not.

import { exists, type F32s, type F64s, type I32s, type Vectors } from "../arrays";
import { dot, fma, mul, narrow, splat, sub } from "../f32x4";
import {
  CANDIDATE_COUNT,
  CLOSE_PAIR,
  ENTRY_COUNT,
  type Geometry,
  type Level,
  OWN_FIBER,
  PAIR_COUNT,
  type Search,
  SEGMENT,
  STAGED_ENTRIES,
} from "../layout";
import { boundTargets, findCandidates, GROUP } from "./candidates";
import { sourcesOf, toChord } from "./geometry";

/** Targets that share one list of candidates. */
const BATCH = 64;
/** More entries or pairs than this cannot fit in memory, so counting stops before it overflows. */
const COUNT_LIMIT = 1 << 29;

export function searchCell(search: Search, cell: i32, scratch: F64s): void {
  const geometry = search.geometry, starts = geometry.pointsByCell.starts;
  const capacity = search.candidateCapacity;
  const ball = scratch, exact = ball.from(4), groups = exact.from(4 * capacity).cast<f32>();
  const survivors = groups.from(GROUP * capacity).cast<i32>();
  const fiberEntries = survivors.from(capacity + 4).cast<v128>();
  const staged = fiberEntries.from(capacity);

  for (let first = starts[cell]; first < starts[cell + 1]; first += BATCH) {
    const end = min(first + BATCH, starts[cell + 1]);
    boundTargets(geometry, first, end, ball);
    const candidates = findCandidates(geometry, ball, capacity, groups, exact);
    if (candidates > capacity) {
      atomic.store<i32>(search.counts.address(CANDIDATE_COUNT), candidates);
      return;
    }
    for (let slot = first, unsent = first, used = 0; slot < end; slot++) {
      const point = geometry.pointsByCell.order[slot];
      const count = withinCapsules(geometry, point, ball, groups, candidates, survivors);
      used = listTarget(search, slot, exact, survivors, count, fiberEntries, staged, used);
      if (used < STAGED_ENTRIES && slot + 1 < end) continue;
      if (search.keepEntries) publish(search, staged, used, unsent, slot + 1);
      unsent = slot + 1, used = 0;
    }
  }
}

/** Lists the candidates whose capsule holds the point, and returns their number. */
function withinCapsules(
  geometry: Geometry,
  point: i32,
  ball: F64s,
  groups: F32s,
  candidates: i32,
  survivors: I32s,
): i32 {
  const target = geometry.wrappedPoints.from(4 * point);
  const x = splat(<f32> (target[0] - ball[0])), y = splat(<f32> (target[1] - ball[1]));
  const z = splat(<f32> (target[2] - ball[2]));
  let count = 0, group = groups.cast<v128>();
  for (let first = 0; first < candidates; first += 4, group = group.from(GROUP)) {
    const dx = sub(x, group[0]), dy = sub(y, group[1]), dz = sub(z, group[2]);
    const distance2 = toChord(dx, dy, dz, group[3], group[4], group[5], group[6]);
    const inside = i32x4.bitmask(f32x4.lt(distance2, group[7]));
    survivors[count] = first, count += inside & 1;
    survivors[count] = first + 1, count += (inside >> 1) & 1;
    survivors[count] = first + 2, count += (inside >> 2) & 1;
    survivors[count] = first + 3, count += inside >> 3;
  }
  return count;
}

/** Stages one target's entries from `used` on, and returns where they end. */
function listTarget(
  search: Search,
  slot: i32,
  exact: F64s,
  survivors: I32s,
  count: i32,
  fiberEntries: Vectors,
  staged: Vectors,
  used: i32,
): i32 {
  const geometry = search.geometry, level = geometry.levels, segments = level.segments;
  const point = geometry.pointsByCell.order[slot], own = point / geometry.nodes;
  const target = geometry.wrappedPoints.from(4 * point), range = search.ranges.from(4 * slot);
  const cutoff2 = splat(<f32> (geometry.cutoff * geometry.cutoff));
  const blend = splat(<f32> geometry.blendRadius);
  let near = 0;
  range[0] = used;
  search.slots[point] = slot;

  for (let k = 0; k < count; k++) {
    const centre = exact.from(4 * survivors[k]), fiber = <i32> centre[3];
    const offsetXY = f64x2.sub(target.vector(0), centre.vector(0));
    const offsetZ = f64x2.sub(target.vector(2), centre.vector(2));
    const offset = narrow(offsetXY, offsetZ), half = splat(<f32> geometry.halfLength[fiber]);
    const x = f32x4.shuffle(offset, offset, 0, 0, 0, 0);
    const y = f32x4.shuffle(offset, offset, 1, 1, 1, 1);
    const z = f32x4.shuffle(offset, offset, 2, 2, 2, 2);
    const start = used;
    let unresolved = splat(0), sources = sourcesOf(level, fiber);
    for (let s = 0; s < segments; s++, sources = sources.from(SEGMENT)) {
      const r2 = squaredDistance(sources, x, y, z);
      const radius = fma(half, level.radii.vector(4 * s), blend);
      unresolved = v128.or(unresolved, f32x4.lt(r2, mul(radius, radius)));
      staged[used] = i32x4.replace_lane(offset, 3, segments * fiber + s);
      used += <i32> v128.any_true(f32x4.lt(r2, cutoff2));
    }
    const isOwn = fiber == own && isHomeImage(geometry, point, offset);
    if (!isOwn && !v128.any_true(unresolved)) continue;

    used = start;
    for (let s = 0; s < segments * search.periodic; s++) {
      staged[used++] = i32x4.replace_lane(offset, 3, ~(segments * fiber + s));
    }
    const kind = isOwn ? OWN_FIBER : resolvingLevel(level, fiber, x, y, z, half, blend);
    const source = kind == CLOSE_PAIR ? addPair(search, point, fiber, offsetXY, offsetZ) : fiber;
    fiberEntries[near++] = i32x4.replace_lane(offset, 3, (source << 2) | kind);
  }
  range[1] = used;
  for (let k = 0; k < near; k++) staged[used++] = fiberEntries[k];
  range[2] = used;
  return used;
}

/** @inline */
function squaredDistance(segment: Vectors, x: v128, y: v128, z: v128): v128 {
  const dx = sub(x, segment[0]), dy = sub(y, segment[1]), dz = sub(z, segment[2]);
  return dot(dx, dy, dz, dx, dy, dz);
}

/** Whether `offset` is from the very fiber that the point is on, and not from an image of it. */
function isHomeImage(geometry: Geometry, point: i32, offset: v128): bool {
  const fiber = point / geometry.nodes, row = geometry.row, scale = geometry.scale;
  const node = geometry.positions.from(3 * row * fiber + point - fiber * geometry.nodes);
  const centre = geometry.centres.from(4 * fiber);
  const x = scale * node[0] - centre[0] - f32x4.extract_lane(offset, 0);
  const y = scale * node[row] - centre[1] - f32x4.extract_lane(offset, 1);
  const z = scale * node[2 * row] - centre[2] - f32x4.extract_lane(offset, 2);
  return 2 * abs(x) < geometry.boxX && 2 * abs(y) < geometry.boxY && 2 * abs(z) < geometry.boxZ;
}

/** Counts the levels from `coarse` to the first that resolves the target. */
function resolvingLevel(
  coarse: Level,
  fiber: i32,
  x: v128,
  y: v128,
  z: v128,
  half: v128,
  blend: v128,
): i32 {
  for (let level = coarse.next, kind = 1; exists(level); level = level.next, kind++) {
    let unresolved = splat(0), sources = sourcesOf(level, fiber);
    for (let s = 0; s < level.segments; s++, sources = sources.from(SEGMENT)) {
      const radius = fma(half, level.radii.vector(4 * s), blend);
      const inside = f32x4.lt(squaredDistance(sources, x, y, z), mul(radius, radius));
      unresolved = v128.or(unresolved, inside);
    }
    if (!v128.any_true(unresolved)) return kind;
  }
  return CLOSE_PAIR;
}

function addPair(search: Search, point: i32, fiber: i32, offsetXY: v128, offsetZ: v128): i32 {
  const pair = reserve(search, PAIR_COUNT, 1);
  if (pair < search.pairCapacity) {
    search.pairMembers[2 * pair] = point, search.pairMembers[2 * pair + 1] = fiber;
    search.pairOffsets.setVector(4 * pair, offsetXY);
    search.pairOffsets.setVector(4 * pair + 2, offsetZ);
  }
  return pair;
}

/** Moves the staged entries of the targets `first` up to `end` to the shared list. */
function publish(search: Search, staged: Vectors, count: i32, first: i32, end: i32): void {
  const start = reserve(search, ENTRY_COUNT, count);
  if (start + count > search.entryCapacity) return;
  search.entries.from(start).copy(staged, count);
  for (let at = 4 * first; at < 4 * end; at += 4) {
    search.ranges.setVector(at, i32x4.add(search.ranges.vector(at), i32x4.splat(start)));
  }
}

function reserve(search: Search, counter: i32, count: i32): i32 {
  const address = search.counts.address(counter);
  return atomic.load<i32>(address) > COUNT_LIMIT ? COUNT_LIMIT : atomic.add<i32>(address, count);
}
