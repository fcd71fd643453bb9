// The constants and records that the host and the kernels share. tools/build_kernels.ts turns this
// file into the kernels' module "layout"; record.ts gives the host its view.
//
// A *field* is a run of fibers, each three rows (x, y, z) of `row` numbers with zero padding.
// An *operator* is stored transposed: one padded row of outputs for each input.

import { FIBER_CONSTANTS, FIBER_RECORDS } from "./fiber_layout.ts";
import { HYDRO_CONSTANTS, HYDRO_RECORDS } from "./hydro_layout.ts";

export const CONSTANTS = {
  /** Scratch memory that every kernel may count on: enough for one fiber of 40 nodes. */
  SCRATCH_BYTES: 512 * 1024,
  /** Multiply-adds of two doubles in one item of the kernel `multiplyAdds`. */
  PEAK_OPERATIONS: 1_200_000,
  ...FIBER_CONSTANTS,
  ...HYDRO_CONSTANTS,
} as const;

export const RECORDS = { ...FIBER_RECORDS, ...HYDRO_RECORDS } as const;
