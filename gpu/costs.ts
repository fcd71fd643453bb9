// Bounds on the work of each kernel, so that no submit outlasts a driver's watchdog. The unit is one
// RPY pair, about 36 operations. An atomic counts as one too, since all may go to one address.

import type { KernelName } from "./kernels.ts";
import { CENTRE_WORDS, CONSTANTS } from "./layout.ts";
import type { Setup } from "./setup.ts";

const { CHUNK, FFT_POINTS, FIBERS_PER_TILE_RUN, GROUP } = CONSTANTS;
const ATOMICS_PER_SUM = 6;

/** For one invocation. */
export type Costs = Readonly<Record<KernelName, number>>;

export function kernelCosts(setup: Setup, shapes: Int32Array): Costs {
  const { plan, params, problem: { nodes, lengths } } = setup, width = plan?.width ?? 0;
  return {
    placeSources: nodes,
    binFibers: nodes,
    findCandidates: plan
      ? (2 * Math.max(params.cellRange![0], params.longRange?.[0] ?? 0) + 1) *
        (1 + fullestCell(setup, shapes))
      : 0,
    classify: params.stride!,
    loadForces: nodes,
    allPairs: Math.min(lengths.length, FIBERS_PER_TILE_RUN) * (nodes + 2),
    nearField: 2 * Math.max(nodes, CHUNK) + ATOMICS_PER_SUM,
    spread: (1 + ATOMICS_PER_SUM) * width ** 2,
    fft: 2 * FFT_POINTS / GROUP * Math.log2(FFT_POINTS),
    multiplyModes: 8,
    gather: ATOMICS_PER_SUM + width ** 3,
  };
}

/** The most centres in one cell, binned as in bin_fibers.wgsl. Fibers may gather in a corner. */
function fullestCell({ plan, params, cells, problem }: Setup, shapes: Int32Array): number {
  const floats = new Float32Array(shapes.buffer, shapes.byteOffset, shapes.length);
  const counts = new Int32Array(cells);
  let most = 0;
  for (let at = 0; at < CENTRE_WORDS * problem.lengths.length; at += CENTRE_WORDS) {
    const isLong = problem.lengths[at / CENTRE_WORDS] / 2 > params.shortHalf!;
    const grid = isLong && params.longCells || params.cells!;
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const share = (shapes[at + axis] + floats[at + 4 + axis]) / plan!.grid[axis];
      const count = grid[axis];
      cell = cell * count + Math.min(count - 1, Math.floor(share * count) || 0);
    }
    most = Math.max(most, ++counts[cell + (grid[3] ?? 0)]);
  }
  return most;
}
