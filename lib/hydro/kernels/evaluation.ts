// The two ends of an evaluation, a fiber an item: forces in, velocities out.

import { exists, type F64s } from "../../engine/kernels/arrays";
import { add, narrow, splat } from "../../engine/kernels/f32x4";
import { type Evaluation, SEGMENT } from "../layout";
import { resample, sourcesOf } from "./geometry";
import { interpolate } from "./stencils";

export function loadForces(job: Evaluation, fiber: i32, scratch: F64s): void {
  const geometry = job.search.geometry, nodes = geometry.nodes, row = geometry.row;
  const density = job.forceDensity.from(3 * row * fiber), rows = scratch.cast<f32>();
  for (let p = 0; p < 3 * row; p += 4) {
    rows.setVector(p, narrow(density.vector(p), density.vector(p + 2)));
  }
  const half = splat(<f32> geometry.halfLength[fiber]);
  for (let level = geometry.levels; exists(level); level = level.next) {
    resample(level, rows, nodes, row, half, true, sourcesOf(level, fiber).from(3));
  }
  if (!exists(job.grid)) return;
  for (let p = 0; p < nodes; p++) {
    const lane = sourcesOf(geometry.levels, fiber).from(SEGMENT * (p >> 2) + 3).cast<f32>().from(
      p & 3,
    );
    job.grid.forces[fiber * nodes + p] = f32x4(lane[0], lane[4], lane[8], 0);
  }
}

/** Takes the fibers in the order of their cells, which keeps the grid in the cache. */
export function gatherVelocity(job: Evaluation, place: i32, _scratch: F64s): void {
  const geometry = job.search.geometry, nodes = geometry.nodes, row = geometry.row;
  const fiber = place < geometry.fibersByCell.count ? geometry.fibersByCell.order[place] : place;
  const out = job.velocity.from(3 * row * fiber);
  for (let p = 0, point = fiber * nodes; p < nodes; p++, point++) {
    let u = job.nearVelocity[job.search.slots[point]];
    if (exists(job.grid)) u = add(u, interpolate(job.grid, point));
    out[p] = f32x4.extract_lane(u, 0);
    out[row + p] = f32x4.extract_lane(u, 1);
    out[2 * row + p] = f32x4.extract_lane(u, 2);
  }
}
