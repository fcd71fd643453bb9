// Seeded random numbers.

import { uniformFloat64 } from "npm:pure-rand@8.4.2/distribution/uniformFloat64";
import { xoroshiro128plus } from "npm:pure-rand@8.4.2/generator/xoroshiro128plus";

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
