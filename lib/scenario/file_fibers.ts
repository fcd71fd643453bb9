// Turns the numbers of a fibers file into a group's fibers, once they prove to be curves of the
// group's length, sampled at Chebyshev nodes.

import { InputError } from "../errors.ts";
import { formatNumber } from "../format.ts";
import type { Configuration } from "../model.ts";
import { quadratureWeights } from "../spectral/chebyshev.ts";
import {
  centroids,
  derivatives,
  integrateTangents,
  normAt,
  resample,
  unitVectors,
} from "../input/centrelines.ts";
import type { FibersFile } from "../input/fibers_file.ts";
import type { FiberGroupScenario } from "./schema.ts";

/** The relative disagreement that rounded digits or a coarse grid can explain. */
const SLACK = 0.01;
const MAX_LISTED_FIBERS = 5;

/** Positions, and unit tangents, on the run's own grid are taken as they are. */
export function fibersFromFile(
  contents: FibersFile,
  group: FiberGroupScenario,
  nodes: number,
): Configuration {
  const { file, length } = group, from = contents.nodes;
  const [first, last] = group.file_range ?? [0, contents.count - 1];
  if (first > last || last >= contents.count) {
    throw new InputError(
      `file_range = [${first}, ${last}] must run upwards within the fibers of ${file}, ` +
        `0 to ${contents.count - 1}`,
    );
  }
  const chosen = (field: Float64Array): Float64Array =>
    field.subarray(3 * from * first, 3 * from * (last + 1));
  const positions = chosen(contents.positions),
    given = contents.tangents && chosen(contents.tangents);
  const slopes = derivatives(positions, from), tangents = unitVectors(given ?? slopes);
  const rebuilt = integrateTangents(tangents, centroids(positions, from), length);
  const misfit = rebuilt.map((value, at) => value - positions[at]);
  const weights = quadratureWeights(from);

  /** What is wrong with the ith chosen fiber, and at which node. */
  const fault = (i: number): [node: number, reason: string] | undefined => {
    const norm = (field: Float64Array, p: number): number => normAt(field, 3 * (from * i + p));
    const arclength = weights.reduce((sum, weight, p) => sum + weight * norm(slopes, p), 0);
    const off = weights.findIndex((_, p) => !(norm(misfit, p) <= SLACK * length));
    if (!(Math.abs(arclength / length - 1) <= SLACK)) {
      return [
        0,
        `has arclength ${formatNumber(arclength)} over its ${from} nodes, but length = ${length}`,
      ];
    }
    const skewed = given ? weights.findIndex((_, p) => Math.abs(norm(given, p) - 1) > SLACK) : -1;
    if (skewed >= 0) {
      return [skewed, `has a tangent of length ${formatNumber(norm(given!, skewed))}, not 1`];
    }
    if (off < 0) return undefined;
    const grid = "nodes must lie at Chebyshev points of the arclength, not evenly spaced";
    return [
      off,
      given ? `has tangents that do not fit its positions; ${grid}` : `is misplaced: ${grid}`,
    ];
  };

  const problems: string[] = [];
  for (let i = 0; i <= last - first; i++) {
    const [node, reason] = fault(i) ?? [];
    if (node === undefined) continue;
    const line = contents.lines[from * (first + i) + node];
    problems.push(`${file}, line ${line}: fiber ${first + i} ${reason}`);
  }
  const more = problems.splice(MAX_LISTED_FIBERS).length;
  if (more > 0) problems.push(`${file}: ${more} more fibers are at fault`);
  if (problems.length > 0) throw new InputError(problems);
  const fibers = { positions, tangents };
  return from === nodes ? fibers : resample(fibers, { from, to: nodes, length });
}
