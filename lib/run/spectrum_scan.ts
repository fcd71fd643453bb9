// A spectrum on its way through the frequencies, from the highest down: what is known so far, and
// where linear response does not hold.

import { formatNumber } from "../format.ts";
import type { Configuration } from "../model.ts";
import {
  SPECTRUM_COLUMNS,
  type SpectrumPoint,
  type SpectrumStatus,
} from "../rheology/spectrum_point.ts";
import { type Answer, LinearResponse } from "../solver/response/linear_response.ts";
import type { FiberSystem } from "../solver/system/fiber_system.ts";
import type { StepperState } from "../solver/system/step_types.ts";

const STATUSES: readonly SpectrumStatus[] = ["ok", "drifting", "unstable", "unconverged"];
/** In fiber lengths, over the time 1/ω. That is about 2% of a length in a cycle. */
const MAX_DRIFT = 0.003;
/** The stress of the drift as a share of G′, or of that share of |G*| if it is more. */
const MAX_DRIFT_STRESS = 0.03, LEAST_ELASTIC = 1e-3;
/** A disturbance must grow this many times more slowly than ω. Its rate is known to a factor of ten. */
const SLOWEST_GROWTH = 30;
/** Sets a checkpoint's entries apart from the stepper's. */
const PREFIX = "spectrum.";

/** What each frequency takes over from the higher ones. */
interface Doubts {
  /** NaN until it has been looked for. */
  readonly growth: number;
  readonly distance: number;
  readonly stress: number;
}

export class SpectrumScan {
  /** By rising frequency. */
  readonly frequencies: readonly number[];
  readonly #system: FiberSystem;
  #solver?: LinearResponse;
  /** Those of a checkpoint, until the solver takes them. */
  #kept: StepperState["arrays"] = {};
  #points: readonly SpectrumPoint[] = [];
  #doubts: Doubts = { growth: NaN, distance: 0, stress: 0 };

  constructor(frequencies: readonly number[], system: FiberSystem) {
    this.frequencies = frequencies;
    this.#system = system;
  }

  /** By rising frequency. */
  get points(): readonly SpectrumPoint[] {
    return this.#points;
  }

  /** Undefined once all are done. */
  get nextFrequency(): number | undefined {
    return this.frequencies[this.frequencies.length - 1 - this.#points.length];
  }

  /** Those of the solve that is going on, or of the last. */
  get residuals(): readonly number[] {
    return this.#solver?.residuals ?? [];
  }

  /** Solves for the next frequency. If it throws, nothing has changed. */
  async advance(rest: () => Configuration, strain: number): Promise<SpectrumPoint> {
    if (!this.#solver) {
      this.#solver = new LinearResponse(this.#system, rest(), strain);
      this.#solver.restore(this.#kept);
      this.#kept = {};
    }
    const solver = this.#solver, frequency = this.nextFrequency!, before = this.#doubts;
    const slowest = 2 * Math.PI * this.frequencies[0] / SLOWEST_GROWTH;
    const growth = Number.isNaN(before.growth) ? await solver.growthRate(slowest) : before.growth;
    const answer = await solver.solve(2 * Math.PI * frequency).catch((error) => {
      solver.equations.forgetBackend();
      throw error;
    });
    this.#doubts = {
      growth,
      distance: Math.max(before.distance, answer.drift.distance),
      stress: Math.max(before.stress, answer.drift.stress),
    };
    this.#points = [pointOf(frequency, answer, this.#doubts), ...this.#points];
    return this.#points[0];
  }

  /** One for each kind of doubt. */
  warnings(): string[] {
    const cures: Partial<Record<SpectrumStatus, string>> = {
      drifting: "the network still drifts on that time scale. Lengthen time.relax",
      unstable:
        `the state is unstable: a disturbance grows at a rate above ${
          formatNumber(this.#doubts.growth, 2)
        }. ` +
        "Lengthen time.relax, and break any exact symmetry of the starting shapes",
      unconverged: "the solve did not converge. Raise time.accuracy, or leave such frequencies out",
    };
    return Object.entries(cures).flatMap(([status, cure]) => {
      const found = this.#points.filter((point) => point.status === status).map(({ frequency }) =>
        formatNumber(frequency)
      );
      if (found.length === 0) return [];
      const where = found.length > 2
        ? `the ${found.length} frequencies from ${found[0]} to ${found.at(-1)}`
        : `frequency ${found.join(" and ")}`;
      return `linear response does not hold at ${where}, marked "${status}": ${cure}.`;
    });
  }

  /** The stepper's state with this one's added. */
  addTo({ arrays, scalars }: StepperState): StepperState {
    const points = Float64Array.from(
      this.#points.flatMap((point) =>
        SPECTRUM_COLUMNS.map((name) =>
          name === "status" ? STATUSES.indexOf(point.status) : point[name]
        )
      ),
    );
    const prefixed = <T>(own: Record<string, T>): Record<string, T> =>
      Object.fromEntries(Object.entries(own).map(([name, value]) => [PREFIX + name, value]));
    const kept = this.nextFrequency === undefined ? {} : this.#solver?.snapshot() ?? this.#kept;
    return {
      arrays: { ...arrays, ...prefixed({ ...kept, points }) },
      scalars: { ...scalars, ...prefixed({ ...this.#doubts }) },
    };
  }

  /** For a new scan. */
  restore({ arrays, scalars }: StepperState): void {
    const own = <T>(all: Readonly<Record<string, T>>): Record<string, T> =>
      Object.fromEntries(
        Object.entries(all).flatMap(([name, value]) =>
          name.startsWith(PREFIX) ? [[name.slice(PREFIX.length), value]] : []
        ),
      );
    const { points, ...kept } = own(arrays),
      { growth, distance, stress } = own(scalars),
      { length } = SPECTRUM_COLUMNS;
    this.#kept = kept;
    this.#doubts = { growth, distance, stress };
    this.#points = Array.from(
      { length: points.length / length },
      (_, row) =>
        Object.fromEntries(SPECTRUM_COLUMNS.map((name, column) => {
          const value = points[length * row + column];
          return [name, name === "status" ? STATUSES[value] : value];
        })) as unknown as SpectrumPoint,
    );
  }
}

function pointOf(frequency: number, answer: Answer, doubts: Doubts): SpectrumPoint {
  const { stress: [real, imaginary], work } = answer,
    magnitude = Math.hypot(real.total, imaginary.total);
  const elastic = Math.max(Math.abs(real.total), LEAST_ELASTIC * magnitude);
  const isDrifting = doubts.distance > MAX_DRIFT || doubts.stress > MAX_DRIFT_STRESS * elastic;
  const isUnstable = 2 * Math.PI * frequency < 3 * SLOWEST_GROWTH * doubts.growth;
  return {
    frequency,
    elastic: real.total,
    viscous: imaginary.total,
    elastic_links: real.links,
    viscous_links: imaginary.links,
    magnitude,
    phase_degrees: Math.atan2(imaginary.total, real.total) * 180 / Math.PI,
    status: isDrifting
      ? "drifting"
      : isUnstable
      ? "unstable"
      : answer.isConverged
      ? "ok"
      : "unconverged",
    drift: answer.drift.distance,
    iterations: work.outerIterations,
    krylov_iterations: work.localIterations,
    hydro_evaluations: work.evaluations,
    residual: answer.residuals.at(-1)!,
  };
}
