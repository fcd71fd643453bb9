// What each source of a group's fibers is given, and what it returns.

import type { Lengths } from "../input/centrelines.ts";
import type { PeriodicCell } from "../links/site_pairs.ts";
import type { Configuration } from "../model.ts";

export interface GroupSetting {
  readonly nodes: number;
  readonly cell?: PeriodicCell;
  /** Whether a file of links relies on the fibers' numbers and on the cell's whole strain. */
  readonly hasLinksFile: boolean;
  /** Throws an `InputError` if this many fibers are too many. */
  readonly admit: (count: number) => void;
  /** For whatever is changed, guessed or left out. */
  readonly warn: (reason: string) => void;
}

export interface GroupFibers extends Configuration {
  readonly lengths: Lengths;
}
