// A smooth curve through a trace's points, sampled at Chebyshev nodes of its arclength.
//
// Noise makes a polyline too long, so its chords give only the first guess at each point's place.
// Each pass smooths the points, and moves every place to the arclength of the point's foot.

import { chebyshevNodes, quadratureWeights } from "../../spectral/chebyshev.ts";
import { Arclength, Curve } from "./curve.ts";
import { distance, stepsOf } from "./polyline.ts";
import { type NoiseBounds, type Smoothed, Smoother } from "./smoother.ts";

export interface Fit {
  readonly length: number;
  /** Unit vectors at the nodes. */
  readonly tangents: Float64Array;
  readonly centre: Float64Array;
  /** The η of each point's foot. */
  readonly places: Float64Array;
  /** The noise in each coordinate that was removed. */
  readonly noise: number;
}

const MAX_PASSES = 12;
/** No curve is longer than this many times the polyline through its points. */
const MOST_EXCESS = 1.25;
/** As shares of the trace's size: places that move less have settled, and noise is never less. */
const SETTLED = 1e-4, LEAST_NOISE = 1e-6;

export class TraceFitter {
  readonly #smoother: Smoother;
  readonly #arclength: Arclength;
  readonly #grid: Float64Array;
  readonly #weights: Float64Array;

  constructor(nodes: number) {
    this.#smoother = new Smoother(nodes);
    this.#arclength = new Arclength(2 * nodes);
    this.#grid = chebyshevNodes(nodes);
    this.#weights = quadratureWeights(nodes);
  }

  /** Takes two or more points, none the same as the one before. */
  fit(points: Float64Array, bounds: NoiseBounds): Fit {
    const longest = MOST_EXCESS * stepsOf(points).reduce((sum, step) => sum + step);
    let fit = this.#fitWithin(points, bounds);
    // A curve that is forced through noise swings wide between the points.
    while (fit.length > longest && fit.noise < longest) {
      fit = this.#fitWithin(points, {
        least: 3 * fit.noise,
        most: Math.max(bounds.most, 3 * fit.noise),
      });
    }
    return fit;
  }

  #fitWithin(given: Float64Array, { least, most }: NoiseBounds): Fit {
    const steps = stepsOf(given), feet = new Float64Array(steps.length + 1);
    const size = feet.reduce((most, _, i) => Math.max(most, distance(given, 0, i)), 0);
    const points = given.map((value, at) => (value - given[at % 3]) / size);
    steps.forEach((step, i) => feet[i + 1] = feet[i] + step / size);
    const [low, high] = [least, most].map((noise) => Math.max(LEAST_NOISE, noise / size));
    const spans = [0, 1, 2].filter((d) => points.some((value, at) => at % 3 === d && value !== 0));
    const across = Math.max(1, spans.length - 1);

    let smoothed: Smoothed | undefined, curve: Curve, squares: number;
    for (let pass = 1, etas = spread(feet);; pass++) {
      const near = pass > 2 ? smoothed!.stiffness : undefined;
      smoothed = this.#smoother.fit(points, etas, across, { least: low, most: high }, near);
      this.#arclength.measure(curve = new Curve(smoothed.series));
      squares = 0;
      for (let i = 0; i < etas.length; i++) {
        const along = curve.along(points, i, curve.evaluate(etas[i]));
        feet[i] = this.#arclength.at(etas[i]) + along;
        for (let d = 0; d < 3; d++) squares += (points[3 * i + d] - curve.point[d]) ** 2;
        squares -= along ** 2;
      }
      const next = spread(feet), limit = 2 * Math.max(SETTLED, smoothed.noise / 4);
      if (pass === MAX_PASSES || next.every((eta, i) => Math.abs(eta - etas[i]) < limit)) break;
      etas = next;
    }

    // A generous bound on the noise must not blur the ends.
    const seen = Math.sqrt(Math.max(0, squares) / (across * Math.max(1, feet.length - 4)));
    const noise = Math.min(smoothed.noise, seen);
    const start = endOf(feet, 1, noise), end = endOf(feet.toReversed(), -1, noise);
    const tangents = new Float64Array(3 * this.#grid.length), centre = given.slice(0, 3);
    this.#grid.forEach((eta, p) => {
      const s = start + (end - start) * (eta + 1) / 2,
        speed = curve.evaluate(this.#arclength.inverse(s));
      const beyond = s - Math.max(0, Math.min(s, this.#arclength.at(1)));
      for (let d = 0; d < 3; d++) {
        tangents[3 * p + d] = curve.slope[d] / speed;
        centre[d] += this.#weights[p] / 2 * size * (curve.point[d] + beyond * tangents[3 * p + d]);
      }
    });
    const places = feet.map((s) => 2 * (s - start) / (end - start) - 1);
    return { length: size * (end - start), tangents, centre, places, noise: size * smoothed.noise };
  }
}

/** Arclengths as η, from −1 to 1. */
function spread(feet: Float64Array): Float64Array {
  let low = Infinity, high = -Infinity;
  for (const s of feet) low = Math.min(low, s), high = Math.max(high, s);
  return feet.map((s) => 2 * (s - low) / (high - low) - 1);
}

/**
 * The arclength at which a trace begins. The first point alone has the whole noise, so if the first
 * few are evenly spaced to within it, a line through their arclengths gives the end. `sign` is that
 * of the way inwards.
 */
function endOf(feet: Float64Array, sign: 1 | -1, noise: number): number {
  for (let count = Math.min(feet.length, 160); count >= 4; count = Math.floor(count / 1.5)) {
    const near = feet.subarray(0, count), middle = (count - 1) / 2;
    const mean = near.reduce((sum, s) => sum + s) / count;
    const slope = near.reduce((sum, s, i) => sum + s * (i - middle), 0) * 12 / (count ** 3 - count);
    const scatter = near.reduce((sum, s, i) => sum + (s - mean - slope * (i - middle)) ** 2, 0);
    const end = mean - slope * middle, isEven = scatter <= 1.5 * (count - 2) * noise ** 2;
    if (isEven && sign * slope > 0 && Math.abs(end - feet[0]) <= 3.5 * noise) return end;
  }
  // A trace that doubles back reaches further than its first point.
  const furthest = sign * feet.reduce((least, s) => Math.min(least, sign * s), Infinity);
  return Math.abs(furthest - feet[0]) > 4 * noise ? furthest : feet[0];
}
