// Between a vector for each of four points and a vector for each coordinate.

import type { Vectors } from "../../engine/kernels/arrays";

/** Stores the first lanes of a, b, c and d as one vector, then their second lanes, and so on. @inline */
export function transpose(a: v128, b: v128, c: v128, d: v128, out: Vectors): void {
  const low = f32x4.shuffle(a, b, 0, 4, 1, 5), high = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const nextLow = f32x4.shuffle(c, d, 0, 4, 1, 5), nextHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  out[0] = f32x4.shuffle(low, nextLow, 0, 1, 4, 5);
  out[1] = f32x4.shuffle(low, nextLow, 2, 3, 6, 7);
  out[2] = f32x4.shuffle(high, nextHigh, 0, 1, 4, 5);
  out[3] = f32x4.shuffle(high, nextHigh, 2, 3, 6, 7);
}

/** The same for four stored vectors. @inline */
export function transposeRun(vectors: Vectors, out: Vectors): void {
  transpose(vectors[0], vectors[1], vectors[2], vectors[3], out);
}
