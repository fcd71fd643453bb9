// What a flow field is found from: what stays the same through a run, and one moment of it.

import type { NetworkLinks, Spring } from "../kinetics/types.ts";
import type { Model } from "../model.ts";
import type { Shear } from "../solver/system/step_types.ts";

export interface NamedSpring extends Spring {
  readonly name: string;
}

export type SpeciesLinks = Omit<NetworkLinks, "force">;

export interface Setting {
  /** Its links are ignored: each moment has its own. */
  readonly model: Model;
  readonly species: readonly NamedSpring[];
  /** The run's time step. */
  readonly step: number;
}

export interface Moment extends Shear {
  readonly positions: Float64Array;
  readonly links: SpeciesLinks;
}
