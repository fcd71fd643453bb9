// How far a trace's points lie from the fiber that was made of them, and how much of that is noise.

import { normAt } from "../centrelines.ts";
import { Curve } from "./curve.ts";

export interface Misfit {
  /** The largest distance across the fiber, and the point that has it. */
  readonly worst: number;
  readonly point: number;
  /** The mean distance that noise alone would give. What varies smoothly adds nothing to it. */
  readonly scatter: number;
}

/** `series` is the fiber's, and `places` holds the η near which each point lies. */
export function misfitOf(series: Float64Array, points: Float64Array, places: Float64Array): Misfit {
  const curve = new Curve(series), offsets = new Float64Array(points.length);
  let worst = 0, point = 0, scatter = 0;
  places.forEach((eta, i) => {
    const speed = curve.evaluate(Math.max(-1, Math.min(1, eta)));
    const along = curve.along(points, i, speed);
    for (let d = 0; d < 3; d++) {
      offsets[3 * i + d] = points[3 * i + d] - curve.point[d] - along * curve.slope[d] / speed;
    }
    if (normAt(offsets, 3 * i) > worst) worst = normAt(offsets, 3 * i), point = i;
  });
  // Second differences of independent noise are √6 times its size.
  const bends = offsets.subarray(6).map((value, at) => value - 2 * offsets[at + 3] + offsets[at]);
  for (let at = 0; at < bends.length; at += 3) scatter += normAt(bends, at);
  return { worst, point, scatter: scatter / Math.sqrt(6) / Math.max(1, places.length - 2) };
}
