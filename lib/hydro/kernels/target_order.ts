// Orders a fiber's targets so that four in a row need the same work.

import type { I32s, Vectors } from "../../engine/kernels/arrays";
import type { Geometry } from "../layout";

/** Bins of the sort, for five kinds and 32 places along the fiber. */
export const MAX_BINS = 160;

/**
 * A stable sort by kind, then by the middle of the mask. Returns the bins for each kind. Each kind
 * starts a new group, but the fiber's own points go with the close pairs.
 */
export function sortTargets(
  geometry: Geometry,
  list: Vectors,
  masks: I32s,
  keys: I32s,
  count: i32,
  bins: I32s,
  out: Vectors,
  outMasks: I32s,
): i32 {
  const spots = min(geometry.nodes, 32), close = geometry.levelCount;
  bins.clear((close + 2) * spots);
  for (let k = 0; k < count; k++) {
    const key = keys[k] * spots + min((ctz(masks[k]) + 31 - clz(masks[k])) >> 1, spots - 1);
    keys[k] = key, bins[key] += 1;
  }
  for (let kind = 0, start = 0; kind < close + 2; kind++) {
    for (let bin = kind * spots; bin < (kind + 1) * spots; bin++) {
      const size = bins[bin];
      bins[bin] = start, start += size;
    }
    // Spare lanes hold the slot after the last, far enough away to be harmless.
    for (; kind != close && start != padded(start); start++) {
      out[start] = i32x4.replace_lane(f32x4.splat(1e3), 3, geometry.pointsByCell.count);
      outMasks[start] = 0;
    }
  }
  for (let k = 0; k < count; k++) {
    const place = bins[keys[k]];
    bins[keys[k]] = place + 1, out[place] = list[k], outMasks[place] = masks[k];
  }
  return spots;
}

/** @inline */
export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}
