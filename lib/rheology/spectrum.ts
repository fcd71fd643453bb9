// A spectrum, and the features that are read off it.

import { type Relaxation, relaxationModulus } from "./relaxation_modulus.ts";
import type { SpectrumPoint } from "./spectrum_point.ts";

/** G′ is flat to within 2/π of this in its logarithmic slope. */
const PLATEAU_LOSS = 0.1;

/** A modulus, and the frequency at which it is found. */
export interface Feature {
  readonly frequency: number;
  readonly modulus: number;
}

/** What follows the points is taken from those whose `status` is "ok". */
export interface Spectrum {
  /** By rising frequency. */
  readonly points: readonly SpectrumPoint[];
  /** G′ where G″/G′ is least, if that is under 0.1. */
  readonly plateau: Feature | null;
  /** The lowest frequency at which G′ = G″. */
  readonly crossing: Feature | null;
  /** G(t), the stress after a unit step of strain. */
  readonly relaxation_modulus: readonly Relaxation[];
}

export function featuresOf(
  points: readonly SpectrumPoint[],
): Pick<Spectrum, "plateau" | "crossing"> {
  return { plateau: plateauOf(points), crossing: crossingOf(points) };
}

export function spectrumOf(points: readonly SpectrumPoint[]): Spectrum {
  const sound = points.filter(({ status }) => status === "ok");
  return { points, ...featuresOf(points), relaxation_modulus: relaxationModulus(sound) };
}

function isUsable({ status, elastic, viscous }: SpectrumPoint): boolean {
  return status === "ok" && elastic > 0 && viscous > 0;
}

function loss({ elastic, viscous }: SpectrumPoint): number {
  return viscous / elastic;
}

function plateauOf(points: readonly SpectrumPoint[]): Feature | null {
  const [best] = points.filter(isUsable).sort((a, b) => loss(a) - loss(b));
  return best && loss(best) < PLATEAU_LOSS
    ? { frequency: best.frequency, modulus: best.elastic }
    : null;
}

/** Between neighbours, along straight lines on logarithmic axes. */
function crossingOf(points: readonly SpectrumPoint[]): Feature | null {
  for (let i = 1; i < points.length; i++) {
    const [low, high] = [points[i - 1], points[i]];
    if (!isUsable(low) || !isUsable(high) || loss(low) > 1 === loss(high) > 1) continue;
    const share = Math.log(loss(low)) / Math.log(loss(low) / loss(high));
    const between = (a: number, b: number): number => a * (b / a) ** share;
    return {
      frequency: between(low.frequency, high.frequency),
      modulus: between(low.elastic, high.elastic),
    };
  }
  return null;
}
