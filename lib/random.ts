// Seeded random numbers.

import { createHash } from "node:crypto";
import { uniformFloat64 } from "npm:pure-rand@8.4.2/distribution/uniformFloat64";
import {
  xoroshiro128plus,
  xoroshiro128plusFromState,
} from "npm:pure-rand@8.4.2/generator/xoroshiro128plus";

export const MAX_SEED: number = 2 ** 32 - 1;

/** Draws uniformly from [0, 1). */
export type Random = () => number;

/** One of a seed's independent streams, so that drawing more from one leaves the others alone. */
export function randomStream(seed: number, stream: number): Random {
  const generator = xoroshiro128plus(seed);
  // Stream 0 jumps too: the first draws from neighbouring seeds are alike.
  for (let k = 0; k <= stream; k++) generator.jump();
  return () => uniformFloat64(generator);
}

/** A state for `resumeRandom`. Any change in the parts gives an unrelated stream. */
export function keyedState(parts: readonly ArrayBufferView[]): number[] {
  const hash = createHash("sha256");
  for (const { buffer, byteOffset, byteLength } of parts) {
    hash.update(new Uint8Array(buffer, byteOffset, byteLength));
  }
  const digest = hash.digest();
  return [0, 4, 8, 12].map((offset) => digest.readInt32LE(offset));
}

/** A stream whose state can be stored, to go on from there. */
export function resumeRandom(from: readonly number[]): { random: Random; state(): number[] } {
  const generator = xoroshiro128plusFromState(from);
  return { random: () => uniformFloat64(generator), state: () => [...generator.getState()] };
}

/** A waiting time of mean 1. */
export function exponential(random: Random): number {
  return -Math.log(1 - random());
}
