// The constants and records that the host shares with the engine's own kernels.
//
// Every folder with `kernels` has such a file. tools/build_kernels.ts says it again in
// AssemblyScript for them, and record.ts gives the host its view.
//
// A *field* is a run of fibers, each three rows (x, y, z) of `row` numbers with zero padding.
// An *operator* is stored transposed: one padded row of outputs for each input.

import type { KernelRecord } from "./record.ts";

/** Scratch memory that every kernel may count on. */
export const SCRATCH_BYTES = 512 * 1024;
/** Multiply-adds of two doubles in one item of the kernel `multiplyAdds`. */
export const PEAK_OPERATIONS = 1_200_000;

/** A counting sort: bin b holds order[starts[b]] up to order[starts[b + 1]], ascending. */
export const Sort = {
  count: "i32",
  bins: "i32",
  keys: "I32s",
  starts: "I32s",
  order: "I32s",
} as const;
export type Sort = KernelRecord<typeof Sort>;
