// A stable counting sort, as one item.

import type { Sort } from "../layout";
import type { F64s } from "./arrays";

export function countingSort(sort: Sort, _item: i32, _scratch: F64s): void {
  const keys = sort.keys, starts = sort.starts, order = sort.order;
  for (let bin = 0; bin <= sort.bins; bin++) starts[bin] = 0;
  for (let i = 0; i < sort.count; i++) starts[keys[i]] += 1;
  for (let bin = 0; bin < sort.bins; bin++) starts[bin + 1] += starts[bin];
  for (let i = sort.count - 1; i >= 0; i--) {
    const place = starts[keys[i]] - 1;
    starts[keys[i]] = place;
    order[place] = i;
  }
}
