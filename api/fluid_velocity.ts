// The fluid's velocity at any points, for a stored run and for a live simulation.

import { FlowField } from "../lib/flow/flow_field.ts";
import { presentOf, StoredMoments } from "../lib/flow/moments.ts";
import type { Moment, Setting } from "../lib/flow/types.ts";
import { longest } from "../lib/hydro/scaling.ts";
import { fiberLengths } from "../lib/model.ts";
import type { Simulation } from "../lib/run/simulation.ts";
import type { RunFolder } from "../lib/store/run_folder.ts";
import { type ComputeOptions, computeWith, refuseUnless, triples } from "./options.ts";

/** In fiber lengths. Further out, rounding would move a point by much of a fiber's radius. */
const FARTHEST = 1e9;

export async function storedVelocity(
  run: RunFolder,
  frame: number,
  points: ArrayLike<number>,
  options: Pick<ComputeOptions, "threads"> = {},
): Promise<Float64Array> {
  const { threads } = computeWith(options), moments = new StoredMoments(run);
  const moment = moments.of(run.frames().read(frame));
  return await velocityAt(points, moments.setting(), moment, threads);
}

export async function liveVelocity(
  simulation: Simulation,
  points: ArrayLike<number>,
): Promise<Float64Array> {
  const { setting, moment } = presentOf(simulation);
  return await velocityAt(points, setting, moment, simulation.threads);
}

async function velocityAt(
  given: ArrayLike<number>,
  setting: Setting,
  moment: Moment,
  threads: number,
): Promise<Float64Array> {
  refuseUnless([triples("points", given)]);
  const points = Float64Array.from(given), limit = FARTHEST * longest(fiberLengths(setting.model));
  const farthest = longest(points.map(Math.abs));
  refuseUnless([[
    "a coordinate of points",
    farthest,
    farthest <= limit,
    `at most ${limit} in size`,
  ]]);
  using field = await FlowField.create(setting, points.length / 3, threads);
  return await field.at(points, moment);
}
