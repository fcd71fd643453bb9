// How long links are, on given fibers.

import { coefficientMatrix } from "../spectral/chebyshev.ts";
import { alongFibers } from "../spectral/matrix.ts";
import type { Binding, LinkEnds } from "./binding.ts";

type Network = Pick<Binding, "positions" | "lengths" | "cell">;

/** The distance between the two ends of each link. */
export function linkSpans(ends: LinkEnds, { positions, lengths, cell }: Network): Float64Array {
  const nodes = positions.length / (3 * lengths.length);
  const series = alongFibers(coefficientMatrix(nodes), positions);
  const coordinate = (fiber: number, s: number, d: number): number => {
    const eta = 2 * s / lengths[fiber] - 1, start = 3 * nodes * fiber + d;
    let next = 0, afterNext = 0; // Clenshaw's recurrence
    for (let k = nodes - 1; k > 0; k--) {
      const term = series[start + 3 * k] + 2 * eta * next - afterNext;
      afterNext = next;
      next = term;
    }
    return series[start] + eta * next - afterNext;
  };
  const { box, strain } = cell ?? { box: [0, 0, 0], strain: 0 };
  const { fiberA, sA, fiberB, sB, image } = ends;
  return sA.map((_, l) => {
    const apart = (d: number): number =>
      coordinate(fiberB[l], sB[l], d) + image[3 * l + d] * box[d] - coordinate(fiberA[l], sA[l], d);
    return Math.hypot(apart(0) + image[3 * l + 1] * strain * box[1], apart(1), apart(2));
  });
}
