// sec:results: the moduli of the relaxed 700-fiber network. As in the paper, each frequency starts from
// the last one's final state, waits a cycle or a second, and is measured over three cycles.

import { cached } from "../support/cache.ts";
import { LONGEST_STEP, network, RELAX_TIME, relaxedNetwork } from "../support/network.ts";
import { type Shape, simulate } from "../support/simulate.ts";
import { type Curve, type Outcome, percent, type Study, within } from "../support/study.ts";
import { logSlope } from "../support/trajectory.ts";

const FREQUENCIES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];
/** Nonlocal hydrodynamics starts here, from the local run's state at the frequency before. */
const FIRST_NONLOCAL = FREQUENCIES.indexOf(0.1);
const STEPS_PER_CYCLE = 100;

interface Point {
  readonly frequency: number;
  readonly elastic: number;
  readonly viscous: number;
  readonly shape: Shape;
}

async function chain(
  hydrodynamics: "local" | "intra-fiber" | "full",
  frequencies: number[],
  first: Shape,
): Promise<Point[]> {
  const points: Point[] = [];
  for (const frequency of frequencies) {
    const start = points.at(-1)?.shape ?? first;
    points.push(
      await cached(`spectrum-${hydrodynamics}-${frequency}`, async () => {
        const { moduli, shape } = await simulate({
          ...network(700),
          fluid: { hydrodynamics },
          flow: { frequency, strain_amplitude: 0.1 },
          time: {
            step: Math.min(LONGEST_STEP, 1 / frequency / STEPS_PER_CYCLE),
            measure_cycles: 3,
          },
        }, { start });
        return { frequency, elastic: moduli!.elastic, viscous: moduli!.viscous, shape };
      }),
    );
  }
  return points;
}

function curve(
  label: string,
  points: Point[],
  modulus: "elastic" | "viscous",
  over?: Point[],
): Curve {
  const y = points.map((point, i) => point[modulus] / (over?.[i][modulus] ?? 1));
  return { label, x: points.map(({ frequency }) => frequency), y };
}

function slope(points: Point[], modulus: "elastic" | "viscous"): number {
  const { x, y } = curve("", points, modulus);
  return logSlope(x, y);
}

/** By Kramers and Kronig, a G″ that goes as ω^α comes with G′ = G₀ + G″ cot(πα/2). This is G₀. */
function plateau(points: Point[]): number[] {
  const angle = Math.PI / 2 * slope(points, "viscous");
  return points.map(({ elastic, viscous }) => elastic - viscous / Math.tan(angle));
}

/** Where G″ overtakes G′, on straight lines in the log–log plot. */
function crossing(points: Point[]): number {
  const gaps = points.map(({ elastic, viscous }) => Math.log(viscous / elastic));
  const after = gaps.findIndex((gap) => gap > 0), [low, high] = [points[after - 1], points[after]];
  return low.frequency *
    (high.frequency / low.frequency) ** (gaps[after - 1] / (gaps[after - 1] - gaps[after]));
}

export const spectrum: Study = {
  name: "spectrum",
  title: "Moduli of a 700-fiber network built from a seed",
  long: true,
  async run(): Promise<Outcome> {
    const { shape, speed } = await relaxedNetwork(),
      local = await chain("local", FREQUENCIES, shape);
    const rest = [FREQUENCIES.slice(FIRST_NONLOCAL), local[FIRST_NONLOCAL - 1].shape] as const;
    const intra = await chain("intra-fiber", ...rest), full = await chain("full", ...rest);
    const low = local.slice(0, FIRST_NONLOCAL + 1), shared = local.slice(FIRST_NONLOCAL);
    const floors = plateau(low);
    const shares = [
      curve("G′, local drag", shared, "elastic", full),
      curve("G″, local drag", shared, "viscous", full),
      curve("G′, intra-fiber", intra, "elastic", full),
      curve("G″, intra-fiber", intra, "viscous", full),
    ];
    const least = shares.map(({ y }) => Math.min(...y)), x = { label: "frequency (Hz)", log: true };
    return {
      findings: [
        within(`Fastest fiber after ${RELAX_TIME} s at rest (µm/s)`, "4e-6", speed, [
          -Infinity,
          1e-4,
        ]),
        within(
          "Exponent of G′, 0.01 to 0.02 Hz, local drag",
          "levels off",
          slope(low.slice(0, 2), "elastic"),
          [0, 0.2],
        ),
        within(
          "G′ less the part that G″ implies, at 0.01, 0.02, 0.05 and 0.1 Hz (Pa)",
          "constant",
          floors,
          [0.95 * floors[0], 1.05 * floors[0]],
        ),
        within("Exponent of G″, 0.01 to 0.1 Hz, local drag", "0.59", slope(low, "viscous"), [
          0.5,
          0.7,
        ]),
        within("Crossing of G′ and G″ (Hz)", "0.5 to 1", crossing(full), [0.5, 1]),
        within("Exponent of G″, 2 to 10 Hz", "1", slope(full.slice(-3), "viscous"), [0.9, 1.05]),
        within("Most G″ lost with local drag", "up to 25%", 1 - least[1], [0.17, 0.3], percent),
        within("Most G′ lost with local drag", "up to 10%", 1 - least[0], [0.05, 0.13], percent),
        within("Least G″ recovered by intra-fiber", "at least 90%", least[3], [0.88, 1], percent),
      ],
      figures: [{
        title: "700 fibers and 8400 links",
        x,
        y: { label: "modulus (Pa)", log: true },
        curves: [
          curve("G′, full hydrodynamics", full, "elastic"),
          curve("G″, full hydrodynamics", full, "viscous"),
          { ...curve("G′, local drag", local, "elastic"), style: "open", colour: 0 },
          { ...curve("G″, local drag", local, "viscous"), style: "open", colour: 1 },
        ],
      }, {
        suffix: "shares",
        title: "Moduli as a share of those with full hydrodynamics",
        x,
        y: { label: "share" },
        curves: shares,
      }],
    };
  },
};
