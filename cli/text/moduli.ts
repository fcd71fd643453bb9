// Moduli in words, as every display gives them.

import { counted, formatNumber } from "../../lib/format.ts";
import { type Moduli, PARTS, SYMBOLS } from "../../lib/rheology/types.ts";
import type { PointModuli } from "../../lib/sweep/types.ts";

export const MODULI_HEADINGS: readonly string[] = ["G′", "G″", "detrended G′", "detrended G″"];

/** 3.052 ± 0.024 */
export function withError(value: number | undefined, error?: number, digits: number = 4): string {
  if (value === undefined) return "";
  return formatNumber(value, digits) + (error === undefined ? "" : ` ± ${formatNumber(error, 2)}`);
}

/** What stands under `MODULI_HEADINGS`. */
export function moduliCells(moduli: PointModuli): string[] {
  return [
    withError(moduli.elastic, moduli.elasticError),
    withError(moduli.viscous, moduli.viscousError),
    withError(moduli.elasticDetrended),
    withError(moduli.viscousDetrended),
  ];
}

export function driftMark({ drifting }: { readonly drifting?: boolean }): string {
  return drifting ? "drifts" : "";
}

export function describeModuli(moduli: Moduli): string[] {
  const { standard_error: error, spread, detrended, links, third_harmonic: third } = moduli;
  const lines = PARTS.map((part) => {
    const notes = [
      detrended && `detrended: ${formatNumber(detrended[part], 5)}`,
      links[part] !== 0 && `links: ${formatNumber(links[part])}`,
    ].filter(Boolean).join(", ");
    const value = withError(moduli[part], (error ?? spread)?.[part], 5);
    return `  ${SYMBOLS[part]} = ${value}${notes && `  (${notes})`}`;
  });
  const meaning = spread ? ` (± is the ${error ? "standard error" : "spread between cycles"})` : "";
  return [
    `Moduli over ${counted(moduli.cycles, "cycle")} after the transient${meaning}:`,
    ...lines,
    ...third === null ? [] : [`  third harmonic: ${formatNumber(100 * third, 2)}% of the first`],
    ...moduli.drifting ? ["  The stress drifts, so the detrended moduli are the better ones."] : [],
    ...detrended === null ? ["  One cycle with no transient cannot be checked for a trend."] : [],
  ];
}
