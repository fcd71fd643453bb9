// The moduli of the 700-fiber network at rest, by linear response and by time stepping.

import { computeSpectrum, type GeneralScenarioInput, type Spectrum } from "../../mod.ts";
import { cached } from "./cache.ts";
import { network, relaxedNetwork } from "./network.ts";
import { COMPUTE, simulate } from "./simulate.ts";

const FREQUENCIES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];
/** The implicit scheme takes its default step. */
const TIMES = {
  "implicit": { scheme: "implicit", measure_cycles: 2 },
  "semi-implicit": { step: 0.005, measure_cycles: 2 },
} satisfies Record<string, GeneralScenarioInput["time"]>;

type Hydrodynamics = "local" | "intra-fiber" | "full";

export interface Point {
  readonly frequency: number;
  readonly elastic: number;
  readonly viscous: number;
}

export async function linearResponse(hydrodynamics: Hydrodynamics): Promise<Spectrum> {
  const { shape: start } = await relaxedNetwork();
  return cached(`spectrum-linear-${hydrodynamics}`, () =>
    computeSpectrum({
      ...network(700),
      fluid: { hydrodynamics },
      spectrum: { frequencies: FREQUENCIES },
    }, { ...COMPUTE, start }));
}

/** At the paper's strain, from rest. */
export async function stepped(
  scheme: keyof typeof TIMES,
  hydrodynamics: Hydrodynamics,
  frequency: number,
): Promise<Point> {
  const { shape: start } = await relaxedNetwork();
  return cached(`spectrum-${scheme}-${hydrodynamics}-${frequency}`, async () => {
    const { moduli } = await simulate({
      ...network(700),
      fluid: { hydrodynamics },
      flow: { frequency, strain_amplitude: 0.1 },
      time: TIMES[scheme],
    }, { start });
    return { frequency, elastic: moduli!.elastic, viscous: moduli!.viscous };
  });
}
