// A noisy result with its standard error.

import { CorrelatedMean } from "../../lib/rheology/correlated_mean.ts";
import type { Moduli } from "../../mod.ts";

export interface Estimate {
  readonly mean: number;
  readonly error: number;
}

/** The error allows for the correlation between neighbouring values. */
export function meanOf(values: readonly number[]): Estimate {
  const running = new CorrelatedMean();
  for (const value of values) running.add(value);
  return { mean: running.mean, error: running.standardError };
}

export function modulusOf(moduli: Moduli, part: "elastic" | "viscous"): Estimate {
  return { mean: moduli[part], error: moduli.standard_error![part] };
}

/** a − b in standard errors of the difference, were the two independent. */
export function errorsApart(a: Estimate, b: Estimate): number {
  return (a.mean - b.mean) / Math.hypot(a.error, b.error);
}

/** To the second digit of the error. */
export function withError({ mean, error }: Estimate): string {
  const decimals = error > 0 ? Math.max(0, 1 - Math.floor(Math.log10(error))) : 0;
  return `${mean.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}
