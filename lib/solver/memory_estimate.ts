// The memory that a run will take, from its sizes alone.

import { cpuBackendBytes } from "../hydro/cpu_backend.ts";
import { rowLength } from "../engine/fields.ts";
import { MEASURES } from "../fiber/layout.ts";
import { hydroProblem } from "../hydro/nonlocal_flow.ts";
import { SHARED_MEMORY_LIMIT } from "../engine/wasm_memory.ts";
import { fiberCount, hasInterFiber, type Model } from "../model.ts";
import { blockSize, STEP_FIELDS } from "./semi_implicit/step_record.ts";

/** Deno with the program loaded and one worker, as measured. */
const RUNTIME_BYTES = 110e6;
/** Krylov vectors of the first two steps, which converge. */
const GMRES_VECTORS = 22;
/** Outside the shared memory: the starting state, frames, checkpoints and the final CSV text. */
const HOST_FIELDS = 55;
const SHARED_BYTES_PER_LINK = 152;
const HOST_BYTES_PER_LINK = 150;
/** Lists reserve room that they never touch. */
const RESERVED = 1.15;
/** Among tens of thousands of fibers a few overlap, and GMRES then needs up to this many more. */
const SPARE_VECTORS = 55;

export interface MemoryEstimate {
  readonly peakBytes: number;
  /** The addresses that must fit in `SHARED_MEMORY_LIMIT`. */
  readonly sharedBytes: number;
}

/** For the CPU backend, with the fibers spread evenly. */
export function estimateMemory(size: Omit<Model, "links">, linkCount: number): MemoryEstimate {
  const fibers = fiberCount(size), field = 8 * 3 * rowLength(size.nodes) * fibers;
  let touched = (STEP_FIELDS + 1) * field + 8 * (MEASURES + 9) * fibers +
    SHARED_BYTES_PER_LINK * linkCount;
  if (size.hydrodynamics !== "local") {
    touched += 8 * blockSize(size.nodes) * fibers + GMRES_VECTORS * field;
  }
  // Planning takes arrays of the problem's size, which a hopeless one must not get.
  if (hasInterFiber(size.hydrodynamics) && touched < SHARED_MEMORY_LIMIT) {
    touched += cpuBackendBytes(hydroProblem(size));
  }
  const hostBytes = HOST_FIELDS * field + HOST_BYTES_PER_LINK * linkCount;
  const sharedBytes = hasInterFiber(size.hydrodynamics)
    ? RESERVED * touched + SPARE_VECTORS * field
    : touched;
  return { peakBytes: RUNTIME_BYTES + touched + hostBytes, sharedBytes };
}
