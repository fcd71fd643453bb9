// The transiently cross-linked network of Maxian, Peláez, Mogilner and Donev (2021), under local drag.

import type { GeneralScenarioInput, Moduli, Structure } from "../../mod.ts";
import { cached } from "./cache.ts";
import { simulate } from "./simulate.ts";

export const STEP = 0.01;
export const LIFETIME = 5;
export const CYCLES_AT_1_HZ = 30;
/** Seconds between the samples of the structure. */
const INTERVAL = 0.1;

export interface History {
  /** From t = `INTERVAL` on. */
  readonly samples: readonly Structure[];
  readonly moduli?: Moduli;
}

function history(
  name: string,
  lifetime: number,
  rest: Pick<GeneralScenarioInput, "flow" | "time">,
): Promise<History> {
  return cached(`living-${name}`, async () => {
    const samples: Structure[] = [], every = Math.round(INTERVAL / rest.time!.step!);
    const { moduli } = await simulate({
      seed: 1,
      fluid: { viscosity: 0.1, hydrodynamics: "local" },
      domain: { box: 2 },
      fibers: [{ length: 1, radius: 0.004, bending_stiffness: 0.07, count: 200, lifetime }],
      linkers: [{
        stiffness: 10,
        rest_length: 0.05,
        width: 0.1,
        site_spacing: 0.025641,
        reach: [0.03, 0.07],
        bind_rate: 5,
        unbind_rate: 1,
        second_bind_rate: 50,
        second_unbind_rate: 1,
      }],
      ...rest,
    }, {
      observe: ({ phase, step, structure }) => {
        if (phase === "main" && step % every === 0) samples.push(structure!);
      },
    });
    return { samples, moduli };
  });
}

export function timesOf({ samples }: History): number[] {
  return samples.map((_, i) => (i + 1) * INTERVAL);
}

/** The samples after `time`. */
export function samplesAfter({ samples }: History, time: number): readonly Structure[] {
  return samples.slice(Math.round(time / INTERVAL));
}

/** Without flow, from straight fibers. */
export function atRest(lifetime: number, end: number): Promise<History> {
  return history(`rest-${lifetime}-${end}`, lifetime, {
    time: { scheme: "implicit", step: STEP, end },
  });
}

/** At a strain of 0.1, after two lifetimes at rest that are the same in every run. */
export function sheared(frequency: number, step: number, cycles: number): Promise<History> {
  return history(`shear-${frequency}-${step}-${cycles}`, LIFETIME, {
    flow: { frequency, strain_amplitude: 0.1 },
    time: {
      scheme: "implicit",
      step,
      relax: 2 * LIFETIME,
      relax_step: STEP,
      measure_cycles: cycles,
    },
  });
}
