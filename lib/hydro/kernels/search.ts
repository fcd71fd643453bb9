// Lists the targets of one fiber, in groups of four that are of one kind and near the same nodes.
// Where its groups land in the shared list depends on the threads; their order does not.

import type { F32s, F64s, Vectors } from "../../engine/kernels/arrays";
import {
  CANDIDATE_COUNT,
  type Geometry,
  GROUP,
  GROUP_COUNT,
  GROUP_SPAN,
  PAIR_COUNT,
  type Search,
} from "../layout";
import { enclose, findCandidates } from "./candidates";
import { classify } from "./classify";
import { transposeRun } from "./lanes";
import { placeOnLevel } from "./levels";
import { MAX_BINS, padded, sortTargets } from "./target_order";

/** More groups or pairs than this cannot fit in memory, so counting stops before it overflows. */
const COUNT_LIMIT = 1 << 28;

/** Takes the fibers in the order of their cells, which keeps the points in the cache. */
export function searchFiber(search: Search, item: i32, scratch: F64s): void {
  const geometry = search.geometry, fiber = geometry.fibersByCell.order[item];
  const room = search.candidateCapacity + 16;
  const capsule = scratch.cast<f32>(), rows = capsule.from(8);
  const bins = rows.from(3 * geometry.row).cast<i32>(), masks = bins.from(MAX_BINS + 4);
  const kinds = masks.from(room), list = kinds.from(room).cast<v128>(), work = list.from(room);

  centredRows(geometry, fiber, rows);
  placeOnLevel(geometry, geometry.levels, fiber, rows);
  enclose(geometry, fiber, rows, capsule);
  const found = findCandidates(geometry, fiber, capsule, search.candidateCapacity, list);
  if (found > search.candidateCapacity) {
    atomic.store<i32>(search.counts.address(CANDIDATE_COUNT), found);
    return;
  }
  const count = classify(geometry, fiber, rows, list, found, masks, kinds, work);
  const sortedMasks = work.from(room).cast<i32>(), close = geometry.levelCount;
  const spots = sortTargets(geometry, list, masks, kinds, count, bins, work, sortedMasks);

  // After the sort each bin holds where it ends.
  const run = search.runs.from(4 * fiber), firstClose = padded(bins[close * spots - 1]);
  run[3] = bins[(close + 1) * spots - 1] - firstClose;
  run[2] = addPairs(search, fiber, work.from(firstClose), run[3]);
  if (!search.keepsGroups) return;
  const groups = padded(bins[(close + 2) * spots - 1]) >> 2;
  run[0] = reserve(search, GROUP_COUNT, groups), run[1] = run[0] + groups;
  if (run[1] > search.groupCapacity) return;
  for (let k = 0, kind = 0, group = search.groups.from(GROUP * run[0]); k < 4 * groups; k += 4) {
    while (kind < close && k >= bins[(kind + 1) * spots - 1]) kind++;
    const mask = sortedMasks[k] | sortedMasks[k + 1] | sortedMasks[k + 2] | sortedMasks[k + 3];
    const end = min((32 - clz(mask)) << geometry.maskShift, geometry.nodes);
    transposeRun(work.from(k), group);
    group[GROUP_SPAN] = i32x4(min(ctz(mask) << geometry.maskShift, end), end, kind, 0);
    group = group.from(GROUP);
  }
}

/** The nodes less the centre, as three rows. */
function centredRows(geometry: Geometry, fiber: i32, out: F32s): void {
  const row = geometry.row, nodes = geometry.nodes, scale = geometry.scale;
  out.clear(3 * row);
  for (let axis = 0; axis < 3; axis++, out = out.from(row)) {
    const values = geometry.positions.from((3 * fiber + axis) * row);
    const centre = geometry.centres[4 * fiber + axis];
    for (let p = 0; p < nodes; p++) out[p] = <f32> (scale * values[p] - centre);
  }
}

/** Stores close pairs with their offsets found again in f64, and returns the first one's number. */
function addPairs(search: Search, fiber: i32, list: Vectors, count: i32): i32 {
  const geometry = search.geometry, first = reserve(search, PAIR_COUNT, count);
  if (first + count > search.pairCapacity) return first;
  const centre = geometry.wrappedCentres.from(4 * fiber);
  for (let pair = first; pair < first + count; pair++, list = list.from(1)) {
    const slot = list.cast<i32>()[3], rough = list.cast<f32>();
    const at = geometry.wrappedPoints.from(4 * slot), out = search.pairOffsets.from(4 * pair);
    const shiftY = wholeSides(at[1] - centre[1] - rough[1], geometry.boxY);
    const x = at[0] - centre[0] - geometry.strain * shiftY, z = at[2] - centre[2];
    out[0] = x - wholeSides(x - rough[0], geometry.boxX);
    out[1] = at[1] - centre[1] - shiftY;
    out[2] = z - wholeSides(z - rough[2], geometry.boxZ);
    search.pairMembers[2 * pair] = geometry.pointsByCell.order[slot];
    search.pairMembers[2 * pair + 1] = fiber;
  }
  return first;
}

/** @inline */
function wholeSides(distance: f64, side: f64): f64 {
  return side * nearest(distance / side);
}

/** Takes `count` places of a shared list, and returns the first. */
function reserve(search: Search, counter: i32, count: i32): i32 {
  const address = search.counts.address(counter);
  return atomic.load<i32>(address) > COUNT_LIMIT ? COUNT_LIMIT : atomic.add<i32>(address, count);
}
