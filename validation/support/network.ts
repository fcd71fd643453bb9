// The paper's cross-linked network (sec:results), built from a seed, and its relaxed state.

import type { ScenarioInput } from "../../mod.ts";
import { cached } from "./cache.ts";
import { type Shape, simulate } from "./simulate.ts";

export const ACTIN = { length: 2, radius: 0.002, bending_stiffness: 0.01 } as const;
/** Seconds at rest, as in the paper. */
export const RELAX_TIME = 2500;
/** Four times the paper's step, and stable. The state at rest does not depend on it. */
export const LONGEST_STEP = 0.02;
const RELAX_PIECE = 100;

export function network(
  count: number,
): Pick<ScenarioInput, "seed" | "domain" | "fibers" | "links"> {
  return {
    seed: 1,
    domain: { box: 4 },
    fibers: [{ ...ACTIN, count }],
    links: { stiffness: 1, rest_length: 0.5, count: 12 * count },
  };
}

/** The 700 fibers after relaxing, and the speed that the fastest still has. */
export async function relaxedNetwork(): Promise<{ shape: Shape; speed: number }> {
  let state: { shape: Shape; speed: number } | undefined;
  for (let time = RELAX_PIECE; time <= RELAX_TIME; time += RELAX_PIECE) {
    const start = state?.shape;
    state = await cached(`network-relaxed-${time}`, async () => {
      const { shape, last } = await simulate({
        ...network(700),
        fluid: { hydrodynamics: "local" },
        time: { step: LONGEST_STEP, end: RELAX_PIECE },
      }, { start });
      return { shape, speed: last.maxSpeed };
    });
  }
  return state!;
}
