// Makes the step the same in whichever periodic image a fiber lies.
//
// The lattice moves with the exact strain g, but a fiber at the height y by Δt γ̇ y, and its midpoint
// is extrapolated. Both err in proportion to y. So each fiber is stepped as seen from the floor of its
// own layer of cells, and that floor moves with the lattice.

import type { FiberSystem } from "../system/fiber_system.ts";
import type { StepConditions } from "../system/step_types.ts";
import type { Step } from "./layout.ts";

/** While no fiber is further than this many cells from the home layer, all are counted in it. */
const MARGIN = 0.5;

/** Sets `step.images`. It needs `step.history`. */
export function followImages(
  { model: { box, nodes }, fibers }: FiberSystem,
  shearAt: StepConditions["shearAt"],
  { images, history, now: { positions } }: Step,
): void {
  const [before, now, middle, next] = [-history, 0, 0.5, 1].map((share) => shearAt(share).strain);
  images.lastStrainChange = now - before;
  images.strainChange = next - now;
  images.midpointError = middle - now - 0.5 * (now - before);
  if (!box) return;

  const { floors } = images, { row } = fibers.operators;
  let isCompact = true;
  for (let fiber = 0, at = row; fiber < floors.length; fiber++, at += 3 * row) {
    const layer = (positions[at] + positions[at + nodes - 1]) / 2 / box[1];
    isCompact &&= Math.abs(layer - 0.5) <= 0.5 + MARGIN;
    floors[fiber] = Math.floor(layer) * box[1];
  }
  if (isCompact) floors.fill(0);
}
