// G′ and G″ without the drift of the stress. A trend f(t) adds −2 [f(T) − f(0)] / (ω T γ₀) to the
// Fourier coefficient G′, which swamps it at a small strain γ₀. So the harmonics are fitted together
// with a polynomial in time, over each pair of neighbouring measured cycles, and averaged. A short
// window follows a trend of any shape, however long the run.
//
// Within one cycle a trend cannot be told from the response. A single measured cycle therefore
// borrows the end of the transient, and has no detrended moduli if there is none.

import { HarmonicFit } from "./harmonic_fit.ts";
import { RunningMean } from "./running_mean.ts";
import type { ModulusPair } from "./types.ts";

/** Higher degrees begin to take a slow change of the moduli for a trend. */
const PAIR_DEGREE = 4, SINGLE_DEGREE = 2;
/** What a single cycle borrows: this share of a cycle, or this many steps if that is more. */
const BORROWED_SHARE = 0.25, BORROWED_STEPS = 2.75;

/** Its ends are in cycles from t = 0. */
interface Window {
  readonly from: number;
  readonly to: number;
  readonly fit: HarmonicFit;
}

export class Detrender {
  readonly #harmonics: number;
  readonly #stepsPerCycle: number;
  readonly #discarded: number;
  readonly #pairs = { sin: new RunningMean(), cos: new RunningMean() };
  #single?: ModulusPair;
  #open: Window[] = [];

  constructor(harmonics: number, stepsPerCycle: number, discarded: number) {
    this.#harmonics = harmonics;
    this.#stepsPerCycle = stepsPerCycle;
    this.#discarded = discarded;
    const borrowed = Math.max(BORROWED_SHARE, BORROWED_STEPS / stepsPerCycle);
    if (discarded > 0) this.#openWindow(discarded - borrowed, discarded + 1, SINGLE_DEGREE);
    else this.closeCycle(0);
  }

  /** Takes the stress over the strain amplitude, after `turns` cycles. */
  add(turns: number, value: number): void {
    for (const { from, to, fit } of this.#open) {
      const place = 2 * (turns - from) / (to - from) - 1;
      if (turns > from) fit.add(2 * Math.PI * (turns % 1), 1, [value], place);
    }
  }

  /** Says that this many cycles are whole. */
  closeCycle(cycles: number): void {
    if (this.#open[0]?.to === cycles) {
      const [[{ sin, cos }]] = this.#open.shift()!.fit.result();
      if (cycles === this.#discarded + 1) this.#single = { elastic: sin, viscous: cos };
      else this.#pairs.sin.add(sin), this.#pairs.cos.add(cos);
    }
    if (cycles >= this.#discarded) this.#openWindow(cycles, cycles + 2, PAIR_DEGREE);
  }

  moduli(): ModulusPair | null {
    const { sin, cos } = this.#pairs;
    return sin.count > 0 ? { elastic: sin.mean, viscous: cos.mean } : this.#single ?? null;
  }

  #openWindow(from: number, to: number, degree: number): void {
    const resolved = Math.min(degree, Math.floor(this.#stepsPerCycle / 2));
    this.#open.push({ from, to, fit: new HarmonicFit(this.#harmonics, 1, resolved) });
  }
}
