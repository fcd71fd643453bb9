// A spectrum on its way through the frequencies, from the highest down.

import type { Configuration } from "../model.ts";
import type { SpectrumPoint } from "../rheology/spectrum_point.ts";
import { LinearResponse } from "../solver/response/linear_response.ts";
import type { FiberSystem } from "../solver/system/fiber_system.ts";
import type { StepperState } from "../solver/system/step_types.ts";
import { scanIn, withScan } from "./spectrum_state.ts";
import { type Doubts, pointOf, SLOWEST_GROWTH, warningsOf } from "./spectrum_validity.ts";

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

  warnings(): string[] {
    return warningsOf(this.#points, this.#doubts);
  }

  /** The stepper's state with this one's added. */
  addTo(stepper: StepperState): StepperState {
    const kept = this.nextFrequency === undefined ? {} : this.#solver?.snapshot() ?? this.#kept;
    return withScan(stepper, { points: this.#points, doubts: this.#doubts, kept });
  }

  /** For a new scan. */
  restore(stored: StepperState): void {
    ({ points: this.#points, doubts: this.#doubts, kept: this.#kept } = scanIn(stored));
  }
}
