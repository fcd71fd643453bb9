// Sorts the fiber images near one target into its lists:
//
// - If the fiber's own nodes resolve the target, its segments within the cutoff are listed.
// - If not, all its segments are listed as smooth-only (a negative source, ~segment), and a fiber
//   entry names the first level that does resolve the target, or a new close pair.
// - The target's own fiber is listed as smooth-only, with nothing in its place.

import { exists, type F32s, type F64s, type I32s, type Vectors } from "../../engine/kernels/arrays";
import { anyLane, dot, fma, lane, mul, splat, sub } from "../../engine/kernels/f32x4";
import { CLOSE_PAIR, type Geometry, OWN_FIBER, PAIR_COUNT, type Search, SEGMENT } from "../layout";
import { fiberOf, halfLengthOf, offsetOf } from "./candidates";
import { sourcesOf } from "./geometry";

/** In place of the hits, for the target's own fiber. */
const OWN_HITS = -1;
/** More entries or pairs than this cannot fit in memory, so counting stops before it overflows. */
const COUNT_LIMIT = 1 << 29;

/**
 * Stages from `used` on the segments in range of each fiber that resolves the target, and returns
 * where they end. The other fibers are left in `unresolved`, two words each: the candidate and its hits,
 * ended by −1. Which is which is hard to predict, so the loop has no branch on it.
 */
export function listResolved(
  geometry: Geometry,
  point: i32,
  exact: F64s,
  survivors: I32s,
  count: i32,
  unresolved: I32s,
  staged: Vectors,
  used: i32,
): i32 {
  const segments = geometry.levels.segments, radii = geometry.levels.radii;
  const allSources = geometry.levels.sources, own = point / geometry.nodes;
  const target = geometry.wrappedPoints.from(4 * point);
  const cutoff2 = splat(<f32> (geometry.cutoff * geometry.cutoff));
  const blend = splat(<f32> geometry.blendRadius);
  for (let k = 0; k < count; k++) {
    const candidate = exact.from(4 * survivors[k]), fiber = fiberOf(candidate);
    const offset = offsetOf(candidate, target), half = halfLengthOf(candidate);
    const x = lane(offset, 0), y = lane(offset, 1), z = lane(offset, 2), start = used;
    let hits = 0, sources = allSources.from(SEGMENT * segments * fiber);
    for (let s = 0; s < segments; s++, sources = sources.from(SEGMENT)) {
      const r2 = squaredDistance(sources, x, y, z);
      // A first level of more than 16 segments has no next one, and any hit will do.
      hits |= isHit(radii, s, r2, half, blend) << (s & 15);
      staged[used] = i32x4.replace_lane(offset, 3, segments * fiber + s);
      used += anyLane(f32x4.lt(r2, cutoff2));
    }
    if (fiber == own && isHomeImage(geometry, point, offset)) hits = OWN_HITS;
    unresolved[0] = survivors[k], unresolved[1] = hits;
    unresolved = unresolved.from(2 * <i32> (hits != 0));
    used -= (used - start) * <i32> (hits != 0);
  }
  unresolved[0] = -1;
  return used;
}

/** Stages each unresolved fiber's segments as smooth-only. */
export function listSmoothOnly(
  geometry: Geometry,
  point: i32,
  exact: F64s,
  unresolved: I32s,
  staged: Vectors,
  used: i32,
): i32 {
  const segments = geometry.levels.segments, target = geometry.wrappedPoints.from(4 * point);
  for (; unresolved[0] >= 0; unresolved = unresolved.from(2)) {
    const candidate = exact.from(4 * unresolved[0]), offset = offsetOf(candidate, target);
    const first = segments * fiberOf(candidate);
    for (let s = 0; s < segments; s++) staged[used++] = i32x4.replace_lane(offset, 3, ~(first + s));
  }
  return used;
}

/** Stages a fiber entry for each unresolved fiber. */
export function listFibers(
  search: Search,
  point: i32,
  exact: F64s,
  unresolved: I32s,
  staged: Vectors,
  used: i32,
): i32 {
  const geometry = search.geometry, target = geometry.wrappedPoints.from(4 * point);
  for (; unresolved[0] >= 0; unresolved = unresolved.from(2)) {
    const candidate = exact.from(4 * unresolved[0]), offset = offsetOf(candidate, target);
    const hits = unresolved[1];
    const kind = hits == OWN_HITS ? OWN_FIBER : resolvingLevel(geometry, candidate, offset, hits);
    const source = kind == CLOSE_PAIR ? addPair(search, point, candidate) : fiberOf(candidate);
    staged[used++] = i32x4.replace_lane(offset, 3, (source << 2) | kind);
  }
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

/**
 * Counts the levels from `coarse` to the first that resolves the target. Bit s of `hits` says that the
 * target is inside a radius of segment s. A finer level's spheres lie within those, so only that
 * stretch of the fiber needs another look.
 */
function resolvingLevel(geometry: Geometry, candidate: F64s, offset: v128, coarseHits: i32): i32 {
  const x = lane(offset, 0), y = lane(offset, 1), z = lane(offset, 2);
  const half = halfLengthOf(candidate), blend = splat(<f32> geometry.blendRadius);
  let hits = <u64> coarseHits;
  for (let level = geometry.levels.next, kind = 1; exists(level); level = level.next, kind++) {
    const lowest = <i32> ctz(hits), highest = 63 - <i32> clz(hits);
    const first = <i32> (<f32> lowest * level.refinement);
    const end = min(<i32> ceil(<f32> (highest + 1) * level.refinement), level.segments);
    let sources = sourcesOf(level, fiberOf(candidate)).from(SEGMENT * first);
    hits = 0;
    for (let s = first; s < end; s++, sources = sources.from(SEGMENT)) {
      const r2 = squaredDistance(sources, x, y, z);
      hits |= <u64> isHit(level.radii, s, r2, half, blend) << <u64> s;
    }
    if (hits == 0) return kind;
  }
  return CLOSE_PAIR;
}

/** 1 if the target is inside a radius of segment s. @inline */
function isHit(radii: F32s, s: i32, r2: v128, half: v128, blend: v128): i32 {
  const radius = fma(half, radii.vector(4 * s), blend);
  return anyLane(f32x4.lt(r2, mul(radius, radius)));
}

function addPair(search: Search, point: i32, candidate: F64s): i32 {
  const pair = reserve(search, PAIR_COUNT, 1),
    target = search.geometry.wrappedPoints.from(4 * point);
  if (pair < search.pairCapacity) {
    search.pairMembers[2 * pair] = point, search.pairMembers[2 * pair + 1] = fiberOf(candidate);
    for (let axis = 0; axis < 3; axis++) {
      search.pairOffsets[4 * pair + axis] = target[axis] - candidate[axis];
    }
  }
  return pair;
}

/** Takes `count` places of a shared list, and returns the first. */
export function reserve(search: Search, counter: i32, count: i32): i32 {
  const address = search.counts.address(counter);
  return atomic.load<i32>(address) > COUNT_LIMIT ? COUNT_LIMIT : atomic.add<i32>(address, count);
}
