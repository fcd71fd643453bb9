// G′ and G″ from the shear stress, cycle by cycle, in memory that does not grow with the run.

import { type Cycles, quotient } from "../scenario/timing.ts";
import { HarmonicFit } from "./harmonic_fit.ts";
import { RunningMean } from "./running_mean.ts";
import type { CycleModuli, Moduli, Response } from "./types.ts";

const HIGHEST_HARMONIC = 3;
/** Cycles whose own values are kept. */
const RECENT_CYCLES = 200;

/** What is averaged over cycles: Fourier coefficients of the stress, over the strain amplitude. */
const TERMS = ["sin", "cos", "linkSin", "linkCos", "thirdSin", "thirdCos"] as const;
type Term = typeof TERMS[number];

export class ModuliMeter {
  readonly #amplitude: number;
  readonly #stepsPerCycle: number;
  readonly #stressAt: number;
  readonly #discarded: number;
  /** As many as the samples of one cycle resolve. With none there are no moduli. */
  readonly #harmonics: number;
  readonly #means: Record<Term, RunningMean> = Object.fromEntries(
    TERMS.map((term) => [term, new RunningMean()]),
  ) as Record<Term, RunningMean>;
  #recent: readonly CycleModuli[] = [];
  #fit: HarmonicFit;
  #steps: number = 0;
  #cycles: number = 0;

  /** `stressAt` is the share of a step after which its stress is taken. */
  constructor(
    amplitude: number,
    cycles: Pick<Cycles, "stepsPerCycle" | "discarded">,
    stressAt: number = 0.5,
  ) {
    this.#stressAt = stressAt;
    this.#amplitude = amplitude;
    this.#stepsPerCycle = cycles.stepsPerCycle;
    this.#discarded = cycles.discarded;
    this.#harmonics = Math.min(HIGHEST_HARMONIC, Math.floor((cycles.stepsPerCycle - 1) / 2));
    this.#fit = this.#emptyFit();
  }

  /** The latest whole cycles, oldest first. */
  get recent(): readonly CycleModuli[] {
    return this.#recent;
  }

  /** Takes the next step's stress. A step that straddles two cycles is shared by length. */
  add(stress: number, linkStress: number): void {
    if (this.#harmonics < 1) return;
    const perCycle = this.#stepsPerCycle, values = [stress, linkStress];
    const angle = 2 * Math.PI * ((this.#steps + this.#stressAt) / perCycle - this.#cycles);
    const overhang = (quotient(++this.#steps, perCycle) - (this.#cycles + 1)) * perCycle;
    this.#fit.add(angle, 1 - Math.max(overhang, 0), values);
    if (overhang < 0) return;
    this.#closeCycle();
    if (overhang > 0) this.#fit.add(angle, overhang, values);
  }

  /** Undefined until a whole cycle has followed the transient. */
  moduli(): Moduli | undefined {
    const { sin, cos } = this.#means;
    if (sin.count === 0) return undefined;
    return {
      ...this.#response((term) => this.#means[term].mean),
      cycles: sin.count,
      spread: sin.count > 1 ? { elastic: sin.deviation, viscous: cos.deviation } : null,
    };
  }

  #closeCycle(): void {
    const [[first, , third], [links]] = this.#fit.result();
    const coefficients: Record<Term, number> = {
      ...first,
      linkSin: links.sin,
      linkCos: links.cos,
      thirdSin: third?.sin ?? 0,
      thirdCos: third?.cos ?? 0,
    };
    const scaled = (term: Term): number => coefficients[term] / this.#amplitude;
    const cycle = ++this.#cycles, discarded = cycle <= this.#discarded;
    if (!discarded) TERMS.forEach((term) => this.#means[term].add(scaled(term)));
    const latest = { cycle, discarded, ...this.#response(scaled) };
    this.#recent = [...this.#recent.slice(1 - RECENT_CYCLES), latest];
    this.#fit = this.#emptyFit();
  }

  #response(value: (term: Term) => number): Response {
    const first = Math.hypot(value("sin"), value("cos"));
    const third = Math.hypot(value("thirdSin"), value("thirdCos"));
    return {
      elastic: value("sin"),
      viscous: value("cos"),
      links: { elastic: value("linkSin"), viscous: value("linkCos") },
      third_harmonic: this.#harmonics === HIGHEST_HARMONIC && first > 0 ? third / first : null,
    };
  }

  #emptyFit(): HarmonicFit {
    return new HarmonicFit(Math.max(this.#harmonics, 0), 2);
  }
}
