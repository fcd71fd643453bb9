// Turns the lists around, so that the direct sum of an unbounded fluid knows which fibers to leave
// out for each target. It is a counting sort in PARTS parts.

import type { F64s, I32s } from "../../engine/kernels/arrays";
import { GROUP, GROUP_SLOTS, PARTS, type Search } from "../layout";
import { partStart } from "./geometry";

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
    for (let at = slot; at < PARTS * row; at += row) {
      const count = tallies[at];
      tallies[at] = start, start += count;
    }
  }
}

export function indexEntries(search: Search, part: i32, _scratch: F64s): void {
  tally(search, part, true);
}

/** @inline */
function talliesOf(search: Search, part: i32): I32s {
  return search.tallies.from(part * search.geometry.sortedRow);
}

function tally(search: Search, part: i32, lists: bool): void {
  const tallies = talliesOf(search, part), geometry = search.geometry;
  for (let item = partStart(geometry, part); item < partStart(geometry, part + 1); item++) {
    const fiber = geometry.fibersByCell.order[item], run = search.runs.from(4 * fiber);
    for (let entry = 4 * run[0]; entry < 4 * run[1]; entry++) {
      const slot = search.groups.from(GROUP * (entry >> 2) + GROUP_SLOTS).cast<i32>()[entry & 3];
      if (lists) search.listers[tallies[slot]] = fiber;
      tallies[slot] += 1;
    }
  }
}
