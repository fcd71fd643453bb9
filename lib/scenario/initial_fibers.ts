// The fibers of all groups at the start: random, placed one by one, or read from files.

import { InputError } from "../errors.ts";
import { type PeriodicCell, SitePairs } from "../links/site_pairs.ts";
import type { Configuration, Vec3 } from "../model.ts";
import { randomStream } from "../random.ts";
import { centroids, randomFiber, straightFibers } from "../input/centrelines.ts";
import { type FibersFile, readFibersFile } from "../input/fibers_file.ts";
import { fibersFromFile } from "./file_fibers.ts";
import type { Findings } from "./findings.ts";
import type { FiberGroupScenario } from "./schema.ts";

/** Stream 0 of the seed binds the links. */
const FIRST_GROUP_STREAM = 1;
/** Coinciding fibers are looked for only if that takes no more distances than this. */
const MAX_DISTANCES = 1e8;
/** Further out than this many fiber lengths or box sides, rounding eats shapes and images. */
const MAX_REMOTENESS = 1e8;

export interface Placement {
  readonly groups: readonly FiberGroupScenario[];
  readonly seed: number;
  readonly nodes: number;
  readonly cell?: PeriodicCell;
  /** Throws an `InputError` if groups of these sizes are too many. */
  readonly admit: (counts: readonly number[]) => void;
}

export interface PlacedFibers {
  readonly counts: readonly number[];
  readonly configuration: Configuration;
}

export function threeSides(sides: number | Vec3): Vec3 {
  return typeof sides === "number" ? [sides, sides, sides] : sides;
}

/** Undefined if a group could not be placed; `findings` then says why. */
export function placeFibers(placement: Placement, findings: Findings): PlacedFibers | undefined {
  const { groups, nodes, admit } = placement;
  const counts = groups.map(({ count, straight, file_range: range }) =>
    count ?? straight?.length ?? (range ? Math.max(0, range[1] - range[0] + 1) : 0)
  );
  const admitted = (): boolean =>
    findings.attempt("fibers", undefined, () => (admit(counts), true)) ?? false;
  if (!admitted()) return undefined;

  // Groups that share a file read it once.
  const files = new Map<string, FibersFile>();
  const fromFile = (group: FiberGroupScenario, at: number): Configuration => {
    const request = {
      file: group.file!,
      tangentsFile: group.tangents_file,
      plainNodes: group.file_nodes ?? nodes,
    };
    const key = JSON.stringify(request);
    const admitFile = (count: number): void => admit(counts.with(at, counts[at] || count));
    if (!files.has(key)) files.set(key, readFibersFile({ ...request, admit: admitFile }));
    const contents = files.get(key)!;
    if (group.file_nodes !== undefined && group.file_nodes !== contents.nodes) {
      throw new InputError(
        `${group.file} has ${contents.nodes} nodes a fiber, but file_nodes = ${group.file_nodes}`,
      );
    }
    counts[at] ||= contents.count;
    admit(counts);
    return fibersFromFile(contents, group, nodes);
  };
  const parts = groups.map((group, at) =>
    group.file === undefined
      ? generate(placement, at, findings)
      : findings.attempt(`fibers.${at}.file`, undefined, () => fromFile(group, at))
  );
  if (!parts.every((part) => part !== undefined)) return undefined;
  const configuration = {
    positions: concatenate(parts.map((part) => part.positions)),
    tangents: concatenate(parts.map((part) => part.tangents)),
  };
  if (isTooFarOut(configuration.positions, placement, findings)) return undefined;
  refuseCoinciding(configuration.positions, placement, findings);
  return { counts, configuration };
}

function generate(placement: Placement, at: number, findings: Findings): Configuration | undefined {
  const { groups, seed, nodes, cell } = placement;
  const { straight, count, region, length } = groups[at];
  if (!straight) {
    const random = randomStream(seed, FIRST_GROUP_STREAM + at);
    const corner = threeSides(region ?? cell!.box);
    const fibers = Array.from({ length: count! }, () => randomFiber(corner, random));
    return straightFibers(fibers, length, nodes);
  }
  const aimless = straight.flatMap(({ direction }, i) => direction.some(Boolean) ? [] : [i]);
  for (const i of aimless) {
    findings.refuse(
      `fibers.${at}.straight.${i}.direction`,
      straight[i].direction,
      "must not be zero",
    );
  }
  return aimless.length > 0 ? undefined : straightFibers(straight, length, nodes);
}

function concatenate(fields: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(fields.reduce((sum, field) => sum + field.length, 0));
  fields.reduce((offset, field) => (whole.set(field, offset), offset + field.length), 0);
  return whole;
}

function isTooFarOut(positions: Float64Array, placement: Placement, findings: Findings): boolean {
  const { groups, nodes, cell } = placement;
  const scale = Math.min(...groups.map((group) => group.length), ...cell?.box ?? []);
  const at = positions.findIndex((value) => !(Math.abs(value) / scale <= MAX_REMOTENESS));
  if (at < 0) return false;
  const reason =
    `fiber ${Math.floor(at / (3 * nodes))} has the coordinate ${positions[at]}, over ` +
    `${MAX_REMOTENESS} times the shortest length or side of the box (${scale}); check the units`;
  findings.refuse("fibers", undefined, reason);
  return true;
}

/** Two fibers coincide if they lie within a radius of each other, node for node, either way round. */
function refuseCoinciding(positions: Float64Array, placement: Placement, findings: Findings): void {
  const { groups, nodes, cell } = placement;
  const radius = Math.min(...groups.map((group) => group.radius));
  const centres = centroids(positions, nodes);
  const offset = (fiber: number, node: number, d: number): number =>
    positions[3 * (nodes * fiber + node) + d] - centres[3 * fiber + d];
  const matches = (a: number, b: number, reversed: boolean): boolean => {
    for (let p = 0; p < nodes; p++) {
      const apart = (d: number): number =>
        offset(a, p, d) - offset(b, reversed ? nodes - 1 - p : p, d);
      if (Math.hypot(apart(0), apart(1), apart(2)) > radius) return false;
    }
    return true;
  };
  const pairs = new SitePairs(centres, radius, cell), copies = new Set<number>();
  if (pairs.cost() > MAX_DISTANCES) return;
  pairs.forEach((a, b) => {
    const [first, copy] = [Math.min(a, b), Math.max(a, b)];
    if (copies.has(copy) || !(matches(a, b, false) || matches(a, b, true))) return;
    copies.add(copy);
    const where = pairs.image.some(Boolean) ? " across the periodic boundary" : "";
    findings.refuse(
      "fibers",
      undefined,
      `fibers ${first} and ${copy} coincide${where}; remove one`,
    );
  });
}
