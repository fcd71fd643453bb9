// How much room the lists get. Targets are dealt into pages, so that no list outgrows a binding.

import { BackendError } from "../lib/errors.ts";
import type { Limits } from "./device.ts";
import { CONSTANTS, ENTRY_BYTES } from "./layout.ts";
import type { Setup } from "./setup.ts";

const HEADROOM = 1.3;

export interface Capacity {
  readonly pages: number;
  /** For each page. */
  readonly candidates: number;
  readonly items: number;
  readonly pairs: number;
}

/** For uniform density. A capsule around a bent fiber holds about twice the targets in range. */
export function firstCapacity({ plan, points }: Setup, limits: Limits): Capacity {
  const entries = 2 * (plan?.fiberPairs ?? 0) + 4 * points;
  return fitted(
    { pages: 1, candidates: entries, items: entries, pairs: points / 4 },
    points,
    limits,
  );
}

/** What the device's counters ask for, or nothing if all fitted. */
export function grownCapacity(
  now: Capacity,
  counters: Uint32Array,
  points: number,
  limits: Limits,
): Capacity | undefined {
  if (counters[CONSTANTS.TRUNCATED]) {
    throw new BackendError(
      "the fibers are so crowded that the driver cut a loop short. Use --backend cpu.",
    );
  }
  const [candidates, items] = [1, 2].map((first) => {
    let most = 0;
    for (let page = 0; page < now.pages; page++) most = Math.max(most, counters[first + 2 * page]);
    return most;
  });
  if (candidates <= now.candidates && items <= now.items) return undefined;
  // Candidates that found no room made no items, so those are scaled up to match.
  const allItems = items * Math.max(1, candidates / now.candidates);
  const atLeast = (needed: number, had: number): number => Math.max(needed, had / HEADROOM);
  return fitted(
    {
      pages: now.pages,
      candidates: atLeast(candidates, now.candidates),
      items: atLeast(allItems, now.items),
      pairs: now.pairs / HEADROOM,
    },
    points,
    limits,
  );
}

export function withPairs(now: Capacity, pairs: number): Capacity {
  return { ...now, pairs: Math.ceil(HEADROOM * pairs) };
}

function fitted(needed: Capacity, points: number, limits: Limits): Capacity {
  const most = Math.floor(limits.bindingBytes / ENTRY_BYTES);
  const split = Math.ceil(HEADROOM * Math.max(needed.candidates, needed.items) / most);
  if (split > 1 && needed.pages >= points) {
    throw new BackendError(
      "one target has more neighbours than a buffer of this adapter holds. Use --backend cpu.",
    );
  }
  const room = (entries: number): number => Math.min(most, Math.ceil(HEADROOM * entries / split));
  return withPairs(
    {
      pages: Math.min(points, needed.pages * split),
      candidates: room(needed.candidates),
      items: room(needed.items),
      pairs: 0,
    },
    needed.pairs,
  );
}
