// Gives each entry a place for its result, next to the others of its target. It is a counting sort in
// INDEX_PARTS parts, and leaves a target's entries in the order of their fibers' cells.

import type { F64s, I32s } from "../../engine/kernels/arrays";
import { GROUP, GROUP_SLOTS, INDEX_PARTS, type Search } from "../layout";

export function countEntries(search: Search, part: i32, _scratch: F64s): void {
  talliesOf(search, part).clear(search.geometry.sortedRow);
  tally(search, part, false);
}

/** One item. Each tally becomes the place of that part's first entry for that slot. */
export function startEntries(search: Search, _item: i32, _scratch: F64s): void {
  const starts = search.starts, slots = search.geometry.pointsByCell.count;
  const tallies = search.tallies, row = search.geometry.sortedRow;
  for (let slot = 0, start = 0; slot <= slots; slot++) {
    starts[slot] = start;
    for (let at = slot; at < INDEX_PARTS * row; at += row) {
      const count = tallies[at];
      tallies[at] = start, start += count;
    }
  }
}

export function placeEntries(search: Search, part: i32, _scratch: F64s): void {
  tally(search, part, true);
}

/** @inline */
function talliesOf(search: Search, part: i32): I32s {
  return search.tallies.from(part * search.geometry.sortedRow);
}

/** @inline */
function tally(search: Search, part: i32, places: bool): void {
  const sort = search.geometry.fibersByCell, tallies = talliesOf(search, part);
  const last = sort.count * (part + 1) / INDEX_PARTS;
  for (let item = sort.count * part / INDEX_PARTS; item < last; item++) {
    const run = search.runs.from(4 * sort.order[item]), end = run[1];
    for (let group = run[0]; group < end; group++) {
      const lanes = search.groups.from(GROUP * group + GROUP_SLOTS), slots = lanes[0];
      const first = take(tallies, i32x4.extract_lane(slots, 0));
      const second = take(tallies, i32x4.extract_lane(slots, 1));
      const third = take(tallies, i32x4.extract_lane(slots, 2));
      const fourth = take(tallies, i32x4.extract_lane(slots, 3));
      if (places) lanes[0] = i32x4(first, second, third, fourth);
    }
  }
}

/** @inline */
function take(tallies: I32s, slot: i32): i32 {
  const place = tallies[slot];
  tallies[slot] = place + 1;
  return place;
}
