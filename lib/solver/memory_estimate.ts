// The memory that a run will take, from its sizes alone.

import { rowLength } from "../engine/fields.ts";
import { SHARED_MEMORY_LIMIT } from "../engine/wasm_memory.ts";
import { MEASURES } from "../fiber/layout.ts";
import { cpuBackendBytes } from "../hydro/cpu_backend.ts";
import { hydroProblem } from "../hydro/nonlocal_flow.ts";
import { fiberCount, hasInterFiber, type Model } from "../model.ts";
import { geometrySize, unknownCount } from "./linear/modes.ts";
import { blockSize, STEP_FIELDS } from "./semi_implicit/step_record.ts";

/** Deno with the program loaded and one worker, as measured. */
const RUNTIME_BYTES = 120e6;
/** Outside the shared memory: the starting state, frames, checkpoints and the final CSV text. */
const HOST_FIELDS = 70;
const HOST_BYTES_PER_LINK = 150;
/** With the links' derivatives, and without. */
const SHARED_BYTES_PER_LINK = { implicit: 376, "semi-implicit": 152 };
/** Lists reserve room that they never touch. */
const RESERVED = 1.15;

export interface MemoryEstimate {
  readonly peakBytes: number;
  /** The addresses that must fit in `SHARED_MEMORY_LIMIT`. */
  readonly sharedBytes: number;
}

type Size = Omit<Model, "links">;

/** Doubles a fiber: those that a run usually writes, and those that its longest solves may add. */
type Doubles = readonly [usual: number, spare: number];

function semiImplicit({ nodes, hydrodynamics }: Size): Doubles {
  const field = 3 * rowLength(nodes), own = STEP_FIELDS * field + MEASURES + 9;
  if (hydrodynamics === "local") return [own, 0];
  // The first two steps converge GMRES. Among many fibers a few overlap, and it then needs more.
  return [own + blockSize(nodes) + 23 * field, hasInterFiber(hydrodynamics) ? 55 * field : 0];
}

function implicit({ nodes, hydrodynamics, hasSpectrum }: Size): Doubles {
  const field = 3 * rowLength(nodes), local = unknownCount(nodes), full = local + field;
  const balance = 8 * field + geometrySize(nodes) + local * local / 2 + 3 * local;
  const stepper = balance + 28 * field + 60 * local + MEASURES;
  if (hasSpectrum) {
    const pair = 2 * (full + field);
    return [stepper + balance + 80 * local + 36 * pair, 20 * local + 6 * pair];
  }
  return hydrodynamics === "local"
    ? [stepper, 20 * local]
    : [stepper + 30 * full, 20 * local + 50 * full];
}

/** For the CPU backend, with the fibers spread evenly. */
export function estimateMemory(size: Size, linkCount: number): MemoryEstimate {
  const fibers = fiberCount(size), field = 8 * 3 * rowLength(size.nodes) * fibers;
  const [usual, spare] = (size.scheme === "implicit" ? implicit : semiImplicit)(size);
  let touched = 8 * usual * fibers + SHARED_BYTES_PER_LINK[size.scheme] * linkCount;
  const hasLists = hasInterFiber(size.hydrodynamics);
  // Planning takes arrays of the problem's size, which a hopeless one must not get.
  if (hasLists && touched < SHARED_MEMORY_LIMIT) touched += cpuBackendBytes(hydroProblem(size));
  return {
    peakBytes: RUNTIME_BYTES + touched + HOST_FIELDS * field + HOST_BYTES_PER_LINK * linkCount,
    sharedBytes: (hasLists ? RESERVED : 1) * touched + 8 * spare * fibers,
  };
}
