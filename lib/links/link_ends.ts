// Sorts the links' ends by fiber, for the force kernel (lib/cpu/kernels/fiber/links.ts).

import type { Engine } from "../cpu/engine.ts";
import { rowLength } from "../cpu/fields.ts";
import type { KernelRecord } from "../cpu/record.ts";
import type { Model } from "../model.ts";
import { chebyshevNodes, interpolationMatrix, quadratureWeights } from "../spectral/chebyshev.ts";

export function linkEndsRecord(
  engine: Engine,
  { links, box = [0, 0, 0], nodes }: Model,
  lengths: Float64Array,
): KernelRecord<"LinkEnds"> {
  const firstOfFiber = engine.i32(lengths.length + 1);
  if (!links?.fiberA.length) return engine.record("LinkEnds", { firstOfFiber });

  const count = links.fiberA.length;
  for (let link = 0; link < count; link++) {
    firstOfFiber[links.fiberA[link] + 1]++;
    firstOfFiber[links.fiberB[link] + 1]++;
  }
  for (let fiber = 0; fiber < lengths.length; fiber++) {
    firstOfFiber[fiber + 1] += firstOfFiber[fiber];
  }

  const partner = engine.i32(2 * count), site = engine.i32(2 * count);
  const image = engine.i32(6 * count);
  const next = Int32Array.from(firstOfFiber), sites = new Map<number, number>();
  const place = (fiber: number, s: number): number => {
    const eta = 2 * s / lengths[fiber] - 1;
    if (!sites.has(eta)) sites.set(eta, sites.size);
    site[next[fiber]] = sites.get(eta)!;
    return next[fiber]++;
  };
  for (let link = 0; link < count; link++) {
    const a = place(links.fiberA[link], links.sA[link]);
    const b = place(links.fiberB[link], links.sB[link]);
    partner[a] = b;
    partner[b] = a;
    for (let axis = 0; axis < 3; axis++) {
      image[3 * a + axis] = links.image[3 * link + axis];
      image[3 * b + axis] = -links.image[3 * link + axis];
    }
  }
  return engine.record("LinkEnds", {
    stiffness: links.stiffness,
    restLength: links.restLength,
    boxX: box[0],
    boxY: box[1],
    boxZ: box[2],
    firstOfFiber,
    partner,
    image,
    site,
    siteRows: engine.f64(siteRows([...sites.keys()], links.width, nodes)),
    anchors: engine.f64(12 * count),
  });
}

/** For each site η*: interpolation weights, w δ and δ, with δ the Gaussian eq:dh and Σ w δ = 1. */
function siteRows(sites: readonly number[], width: number, nodes: number): Float64Array {
  const row = rowLength(nodes), rows = new Float64Array(3 * row * sites.length);
  const eta = chebyshevNodes(nodes), weights = quadratureWeights(nodes);
  const interpolation = interpolationMatrix(nodes, sites);
  sites.forEach((centre, site) => {
    const exponents = eta.map((node) => ((node - centre) / (2 * width)) ** 2 / 2);
    // Taken from the nearest node, so that a narrow Gaussian cannot underflow everywhere.
    const nearest = Math.min(...exponents);
    const gaussian = exponents.map((exponent) => Math.exp(nearest - exponent));
    const integral = gaussian.reduce((sum, value, p) => sum + weights[p] * value, 0);
    rows.set(interpolation.getRow(site), 3 * site * row);
    rows.set(gaussian.map((value, p) => weights[p] * value / integral), (3 * site + 1) * row);
    rows.set(gaussian.map((value) => value / integral), (3 * site + 2) * row);
  });
  return rows;
}
