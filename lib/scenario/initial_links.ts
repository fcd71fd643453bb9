// The links at the start: bound at random, or read from a file and held against the fibers.

import { InputError } from "../errors.ts";
import { formatNumber } from "../format.ts";
import { type Binding, bindLinks, type LinkEnds, SAME_POINT } from "../links/binding.ts";
import type { Links } from "../model.ts";
import { randomStream } from "../random.ts";
import { coefficientMatrix } from "../spectral/chebyshev.ts";
import { alongFibers } from "../spectral/matrix.ts";
import type { Findings } from "./findings.ts";
import { someLines } from "../input/csv_skipped.ts";
import { type LinksFile, readLinksFile } from "../input/links_file.ts";
import type { Scenario } from "./schema.ts";

const LINK_STREAM = 0;
/** A link that starts this many rest lengths long probably has the wrong image or strain. */
const SUSPECT_STRETCH = 3;

type Network = Pick<Binding, "positions" | "lengths" | "cell">;

/** Undefined if there are none, or if `findings` says why they could not be made. */
export function makeLinks(
  { stiffness, rest_length: restLength, width, sites, count, file }: NonNullable<Scenario["links"]>,
  network: Network,
  seed: number,
  findings: Findings,
): Links | undefined {
  const bind = (): LinkEnds =>
    bindLinks({ ...network, restLength, sites, count: count! }, randomStream(seed, LINK_STREAM));
  const read = (): LinkEnds => {
    const contents = readLinksFile(file!, {
      lengths: network.lengths,
      unbounded: !network.cell,
      warn: (reason) => findings.suspect("links.file", reason),
    });
    if (contents.lines.length === 0) {
      findings.warn("links.file", undefined, `${file} holds no links`);
    }
    checkSpans(file!, contents, linkSpans(contents, network), restLength, findings);
    warnOfRepeats(file!, contents, findings);
    const { lines: _, ...ends } = contents;
    return ends;
  };
  const ends = file === undefined
    ? findings.attempt("links.count", count, bind)
    : findings.attempt("links.file", undefined, read);
  return ends?.fiberA.length ? { stiffness, restLength, width, ...ends } : undefined;
}

/** The distance between the two ends of each link. */
function linkSpans(ends: LinkEnds, { positions, lengths, cell }: Network): Float64Array {
  const nodes = positions.length / (3 * lengths.length);
  const series = alongFibers(coefficientMatrix(nodes), positions);
  const coordinate = (fiber: number, s: number, d: number): number => {
    const eta = 2 * s / lengths[fiber] - 1, start = 3 * nodes * fiber + d;
    let next = 0, afterNext = 0; // Clenshaw's recurrence
    for (let k = nodes - 1; k > 0; k--) {
      const term = series[start + 3 * k] + 2 * eta * next - afterNext;
      afterNext = next;
      next = term;
    }
    return series[start] + eta * next - afterNext;
  };
  const { box, strain } = cell ?? { box: [0, 0, 0], strain: 0 };
  const { fiberA, sA, fiberB, sB, image } = ends;
  return sA.map((_, l) => {
    const apart = (d: number): number =>
      coordinate(fiberB[l], sB[l], d) + image[3 * l + d] * box[d] - coordinate(fiberA[l], sA[l], d);
    return Math.hypot(apart(0) + image[3 * l + 1] * strain * box[1], apart(1), apart(2));
  });
}

function checkSpans(
  file: string,
  { lines }: LinksFile,
  spans: Float64Array,
  restLength: number,
  findings: Findings,
): void {
  const points = lines.filter((_, l) => spans[l] < SAME_POINT * restLength);
  if (points.length > 0) {
    throw new InputError(
      `${
        someLines(file, points)
      }: both ends of the link are at the same point, so it has no direction`,
    );
  }
  const isSuspect = (span: number): boolean => span > SUSPECT_STRETCH * restLength;
  const long = lines.filter((_, l) => isSuspect(spans[l]));
  if (long.length === 0) return;
  const reason =
    `${someLines(file, long)}: the link starts ${formatNumber(spans.find(isSuspect)!)} long, ` +
    `against a rest length of ${restLength}; check its image, domain.box, domain.initial_strain, ` +
    "that it counts fibers from 0, and that these are the fibers it was made for";
  findings.warn("links.file", undefined, reason);
}

function warnOfRepeats(file: string, links: LinksFile, findings: Findings): void {
  const { fiberA, sA, fiberB, sB, image, lines } = links;
  const seen = new Set<string>();
  const repeats = lines.filter((_, l) => {
    const isFlipped = (fiberA[l] - fiberB[l] || sA[l] - sB[l]) > 0;
    const a = `${fiberA[l]} ${sA[l]}`, b = `${fiberB[l]} ${sB[l]}`, sign = isFlipped ? -1 : 1;
    const shift = `${sign * image[3 * l]} ${sign * image[3 * l + 1]} ${sign * image[3 * l + 2]}`;
    return seen.size === seen.add(`${isFlipped ? `${b} ${a}` : `${a} ${b}`} ${shift}`).size;
  });
  if (repeats.length === 0) return;
  const reason = `${someLines(file, repeats)}: the link repeats an earlier one, and both will pull`;
  findings.warn("links.file", undefined, reason);
}
