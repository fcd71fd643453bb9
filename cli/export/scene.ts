// A run's frames as things to draw: smooth centrelines, links, and the cell.

import { reducedStrain } from "../../lib/sheared_cell.ts";
import type { Links, Vec3 } from "../../lib/model.ts";
import type { Frame, Frames } from "../../lib/store/frames.ts";
import type { RunFolder } from "../../lib/store/run_folder.ts";
import { threeSides } from "../../lib/scenario/initial_fibers.ts";
import { differentiationMatrix, interpolationMatrix } from "../../lib/spectral/chebyshev.ts";
import { alongFibers, type Matrix } from "../../lib/spectral/matrix.ts";

/** Corner c of the cell is bit 0, 1 and 2 of c along the three lattice vectors. */
export const CELL_EDGES: readonly number[] = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
  [1, 2, 4].flatMap((bit) => corner & bit ? [] : [corner, corner | bit])
);

export class Scene {
  readonly frames: Frames;
  readonly links?: Links;
  readonly box?: Vec3;
  /** Evenly spaced along each fiber, ends included. */
  readonly samples: number;
  readonly #resample: Matrix;
  readonly #middle: Matrix;
  /** Interpolation weights, a row for each link's end a, then one for each end b. */
  readonly #anchorRows: readonly Float64Array[] = [];

  constructor(run: RunFolder, samples: number) {
    const { domain } = run.scenario(), frames = run.frames(), links = run.links();
    this.frames = frames;
    this.links = links;
    this.box = domain && threeSides(domain.box);
    this.samples = samples;
    this.#resample = interpolationMatrix(
      frames.nodes,
      Array.from({ length: samples }, (_, i) => 2 * i / (samples - 1) - 1),
    );
    this.#middle = interpolationMatrix(frames.nodes, [0]);
    if (!links) return;
    const places = [[links.fiberA, links.sA], [links.fiberB, links.sB]]
      .flatMap(([fibers, s]) =>
        Array.from(s, (along, link) => 2 * along / frames.lengths[fibers[link]] - 1)
      );
    const sites = [...new Set(places)], rows = interpolationMatrix(frames.nodes, sites);
    const rowOf = new Map(sites.map((site, i) => [site, Float64Array.from(rows.getRow(i))]));
    this.#anchorRows = places.map((place) => rowOf.get(place)!);
  }

  /** Any field, from the nodes to the samples. */
  sample(field: Float64Array): Float64Array {
    return alongFibers(this.#resample, field);
  }

  /** Each fiber whole, in the image that has its middle in the cell. */
  centrelines(frame: Frame): Float64Array {
    const shifts = this.#shifts(frame), size = 3 * this.samples;
    return this.sample(frame.positions).map((x, at) =>
      x + shifts[3 * Math.floor(at / size) + at % 3]
    );
  }

  curvature({ positions }: Frame): Float64Array {
    const derivative = differentiationMatrix(this.frames.nodes);
    const slope = alongFibers(derivative, positions);
    const [a, b] = [this.sample(slope), this.sample(alongFibers(derivative, slope))];
    return Float64Array.from({ length: a.length / 3 }, (_, point) => {
      const [x, y, z] = [3 * point, 3 * point + 1, 3 * point + 2];
      const cross = Math.hypot(
        a[y] * b[z] - a[z] * b[y],
        a[z] * b[x] - a[x] * b[z],
        a[x] * b[y] - a[y] * b[x],
      );
      return cross / Math.hypot(a[x], a[y], a[z]) ** 3;
    });
  }

  /**
   * Two points a link. End a is on its fiber as drawn, and end b at the link's true length from it,
   * which may be on an image that is not drawn. That image moves with the whole strain.
   */
  linkSegments(frame: Frame): { ends: Float64Array; lengths: Float64Array } {
    const { links, box = [0, 0, 0] } = this,
      count = links?.fiberA.length ?? 0,
      { nodes } = this.frames;
    const ends = new Float64Array(6 * count),
      lengths = new Float64Array(count),
      shifts = this.#shifts(frame);
    const anchor = (fiber: number, end: number, axis: number): number =>
      this.#anchorRows[end].reduce(
        (sum, weight, p) => sum + weight * frame.positions[3 * (fiber * nodes + p) + axis],
        0,
      );
    for (let link = 0; links && link < count; link++) {
      const a = links.fiberA[link], [i, j, k] = links.image.subarray(3 * link, 3 * link + 3);
      const image = [i * box[0] + j * frame.strain * box[1], j * box[1], k * box[2]];
      const span = image.map((offset, axis) => {
        const at = 6 * link + axis, shift = shifts[3 * a + axis];
        ends[at] = anchor(a, link, axis) + shift;
        ends[at + 3] = anchor(links.fiberB[link], count + link, axis) + offset + shift;
        return ends[at + 3] - ends[at];
      });
      lengths[link] = Math.hypot(...span);
    }
    return { ends, lengths };
  }

  /** Of the least leaning cell of the lattice. None in an unbounded fluid. */
  cellCorners({ strain }: Frame): Float64Array {
    if (!this.box) return new Float64Array(0);
    const [x, y, z] = this.box, lean = reducedStrain(strain, this.box) * y;
    return Float64Array.from(
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((
        c,
      ) => [(c & 1) * x + (c >> 1 & 1) * lean, (c >> 1 & 1) * y, (c >> 2) * z]),
    );
  }

  #shifts({ positions, strain }: Frame): Float64Array {
    const shifts = alongFibers(this.#middle, positions), { box } = this;
    if (!box) return shifts.fill(0);
    const g = reducedStrain(strain, box);
    for (let at = 0; at < shifts.length; at += 3) {
      const [x, y, z] = shifts.subarray(at, at + 3), up = box[1] * Math.floor(y / box[1]);
      shifts.set([
        -box[0] * Math.floor((x - g * y) / box[0]) - g * up,
        -up,
        -box[2] * Math.floor(z / box[2]),
      ], at);
    }
    return shifts;
  }
}

/** Every nth index below `count`, and the last. */
export function everyNth(count: number, n: number): number[] {
  return Array.from(
    { length: count && Math.ceil((count - 1) / n) + 1 },
    (_, i) => Math.min(i * n, count - 1),
  );
}
