// Builds the near lists of the targets in one cell: candidates for the cell, a capsule test for each
// target, then the lists. Where a target's entries land in the shared list depends on the threads;
// their order does not.

import type { F32s, F64s, I32s, Vectors } from "../../engine/kernels/arrays";
import { splat, sub } from "../../engine/kernels/f32x4";
import {
  CANDIDATE_COUNT,
  ENTRY_COUNT,
  type Geometry,
  type Search,
  STAGED_ENTRIES,
} from "../layout";
import { boundTargets, findCandidates, GROUP } from "./candidates";
import { toChord } from "./geometry";
import { listFibers, listResolved, listSmoothOnly, reserve } from "./target_lists";

/** Targets that share one list of candidates. */
const BATCH = 64;

export function searchCell(search: Search, cell: i32, scratch: F64s): void {
  const geometry = search.geometry, starts = geometry.pointsByCell.starts;
  const capacity = search.candidateCapacity;
  const ball = scratch, exact = ball.from(4), groups = exact.from(4 * capacity).cast<f32>();
  const survivors = groups.from(GROUP * capacity).cast<i32>();
  const unresolved = survivors.from(capacity + 4);
  const staged = unresolved.from(2 * capacity + 4).cast<v128>();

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
      const range = search.ranges.from(4 * slot);
      search.slots[point] = slot;
      range[0] = used;
      used = listResolved(geometry, point, exact, survivors, count, unresolved, staged, used);
      if (search.periodic) used = listSmoothOnly(geometry, point, exact, unresolved, staged, used);
      range[1] = used;
      range[2] = used = listFibers(search, point, exact, unresolved, staged, used);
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

/** Moves the staged entries of the targets `first` up to `end` to the shared list. */
function publish(search: Search, staged: Vectors, count: i32, first: i32, end: i32): void {
  const start = reserve(search, ENTRY_COUNT, count);
  if (start + count > search.entryCapacity) return;
  search.entries.from(start).copy(staged, count);
  for (let at = 4 * first; at < 4 * end; at += 4) {
    search.ranges.setVector(at, i32x4.add(search.ranges.vector(at), i32x4.splat(start)));
  }
}
