// When the drift of the stress has spoiled the plain moduli, and how to say so.

import { formatNumber } from "../format.ts";
import { type Moduli, type ModulusPair, PARTS, SYMBOLS } from "./types.ts";

const TOLERATED_SHARE = 0.01;
/** A modulus under this share of |G*| is judged as if it were that large: it is nearly zero. */
const SMALLEST_PART = 0.02;
/** Noise alone moves the two estimates apart by up to about one standard error. */
const STANDARD_ERRORS = 2;
const OPENING = "the stress drifts";

/** `noise` is the standard error, if that is due to chance and not to the drift itself. */
export function isDrifting(
  plain: ModulusPair,
  detrended: ModulusPair,
  noise: ModulusPair | null,
): boolean {
  const smallest = SMALLEST_PART * Math.hypot(detrended.elastic, detrended.viscous);
  return PARTS.some((part) => {
    const size = Math.max(Math.min(Math.abs(plain[part]), Math.abs(detrended[part])), smallest);
    const tolerated = Math.max(TOLERATED_SHARE * size, STANDARD_ERRORS * (noise?.[part] ?? 0));
    return Math.abs(plain[part] - detrended[part]) > tolerated;
  });
}

export function driftWarning(moduli: Moduli | undefined): string | undefined {
  if (!moduli?.drifting) return undefined;
  const [plain, detrended] = [moduli, moduli.detrended!].map((pair) =>
    PARTS.map((part) => `${SYMBOLS[part]} = ${formatNumber(pair[part])}`).join(" and ")
  );
  return `${OPENING}, and the drift enters the moduli: they are ${plain}, but ${detrended} ` +
    "once it is taken out (moduli.detrended). Lengthen time.relax, raise " +
    "rheology.discard_cycles, or raise flow.strain_amplitude.";
}

/** It holds for the cycles measured so far, so a run that goes on must judge anew. */
export function isDriftWarning(message: string): boolean {
  return message.startsWith(OPENING);
}
