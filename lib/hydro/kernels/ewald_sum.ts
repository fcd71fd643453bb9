// The Ewald near field of one target, from its segment entries.
//
// A listed segment adds RPY − smooth within the cutoff. A smooth-only one adds −smooth, and beyond the
// cutoff the smooth part is RPY. Both are (inside − smoothOnly) RPY − inside · smooth. Done at once,
// that is one long chain of dependent operations an entry; short passes over a batch overlap better.

import type { Vectors } from "../../engine/kernels/arrays";
import {
  add,
  dot,
  fma,
  inverseSqrt,
  lane,
  mul,
  splat,
  sub,
  totals,
} from "../../engine/kernels/f32x4";
import { type Evaluation, SEGMENT } from "../layout";
import { overlapA, overlapC, rpyA, rpyC } from "./rpy";

const BATCH = 64;
// What the passes hand on for each entry: the separation, its square, the RPY term's share, and the
// kernel's two coefficients.
const X = 0, Y = 1, Z = 2, R2 = 3, SHARE = 4, A = 5, C = 6, PAIR = 7;

export function ewaldSum(job: Evaluation, entries: Vectors, count: i32, scratch: Vectors): v128 {
  const geometry = job.search.geometry, sources = geometry.levels.sources;
  const cutoff2 = <f32> (geometry.cutoff * geometry.cutoff), b = <f32> geometry.sphereRadius;
  let sum = splat(0);
  for (let first = 0; first < count; first += BATCH) {
    const batch = entries.from(first), size = min(BATCH, count - first);
    separate(sources, batch, size, cutoff2, scratch);
    smoothParts(job, size, cutoff2, scratch);
    // Only points can overlap here: a fiber that near a target is smooth-only.
    if (geometry.nodes == 1) takeOverlaps(size, b, scratch);
    sum = add(sum, addKernels(sources, batch, size, b, scratch));
  }
  return sum;
}

/** @inline */
function segmentOf(sources: Vectors, source: i32): Vectors {
  return sources.from(SEGMENT * (source ^ (source >> 31)));
}

function separate(sources: Vectors, entry: Vectors, count: i32, cutoff2: f32, pair: Vectors): void {
  const limit = splat(cutoff2);
  for (const end = entry.from(count); entry != end; entry = entry.from(1), pair = pair.from(PAIR)) {
    const offset = entry[0], segment = segmentOf(sources, i32x4.extract_lane(offset, 3));
    const x = sub(lane(offset, 0), segment[0]);
    const y = sub(lane(offset, 1), segment[1]);
    const z = sub(lane(offset, 2), segment[2]);
    const r2 = dot(x, y, z, x, y, z);
    // Both masks are −1 where true.
    const smoothOnly = i32x4.shr_s(f32x4.shuffle(offset, offset, 3, 3, 3, 3), 31);
    pair[X] = x, pair[Y] = y, pair[Z] = z, pair[R2] = r2;
    pair[SHARE] = f32x4.convert_i32x4_s(i32x4.sub(smoothOnly, f32x4.lt(r2, limit)));
  }
}

/** Horner's rule in t = 2r²/cutoff² − 1, four entries at a time. */
function smoothParts(job: Evaluation, count: i32, cutoff2: f32, pair: Vectors): void {
  const first = job.smoothPolynomials, last = first.from(2 * job.smoothTerms - 2);
  const slope = splat(2 / cutoff2), start = splat(-1), limit = splat(cutoff2);
  for (let k = 0; k < count; k += 4, pair = pair.from(4 * PAIR)) {
    const t0 = fma(pair[R2], slope, start), t1 = fma(pair[PAIR + R2], slope, start);
    const t2 = fma(pair[2 * PAIR + R2], slope, start), t3 = fma(pair[3 * PAIR + R2], slope, start);
    let a0 = first[0], a1 = a0, a2 = a0, a3 = a0, c0 = first[1], c1 = c0, c2 = c0, c3 = c0;
    let term = first;
    do {
      term = term.from(2);
      const a = term[0], c = term[1];
      a0 = fma(a0, t0, a), a1 = fma(a1, t1, a), a2 = fma(a2, t2, a), a3 = fma(a3, t3, a);
      c0 = fma(c0, t0, c), c1 = fma(c1, t1, c), c2 = fma(c2, t2, c), c3 = fma(c3, t3, c);
    } while (term != last);
    keepInside(pair, limit, a0, c0), keepInside(pair.from(PAIR), limit, a1, c1);
    keepInside(pair.from(2 * PAIR), limit, a2, c2), keepInside(pair.from(3 * PAIR), limit, a3, c3);
  }
}

/** @inline */
function keepInside(pair: Vectors, cutoff2: v128, a: v128, c: v128): void {
  const inside = f32x4.lt(pair[R2], cutoff2);
  pair[A] = v128.and(inside, a), pair[C] = v128.and(inside, c);
}

/** Moves the RPY term of overlapping points in with the smooth part, in its own form. */
function takeOverlaps(count: i32, b: f32, pair: Vectors): void {
  for (let k = 0; k < count; k++, pair = pair.from(PAIR)) {
    const r = f32x4.sqrt(pair[R2]), share = v128.and(pair[SHARE], f32x4.lt(r, splat(2 * b)));
    pair[A] = sub(pair[A], mul(share, overlapA(r, b)));
    pair[C] = sub(pair[C], mul(share, overlapC(r, b)));
    pair[SHARE] = sub(pair[SHARE], share);
  }
}

function addKernels(sources: Vectors, entry: Vectors, count: i32, b: f32, pair: Vectors): v128 {
  const doublet = splat(2 * b * b), beta = splat(2 * b * b / 3);
  let ux = splat(0), uy = ux, uz = ux;
  for (const end = entry.from(count); entry != end; entry = entry.from(1), pair = pair.from(PAIR)) {
    const segment = segmentOf(sources, entry.cast<i32>()[3]);
    const fx = segment[3], fy = segment[4], fz = segment[5];
    const x = pair[X], y = pair[Y], z = pair[Z], share = pair[SHARE];
    // Nearer than this the share is zero, and the term need only be finite.
    const inverse = inverseSqrt(f32x4.pmax(pair[R2], doublet));
    const a = sub(mul(share, rpyA(inverse, beta)), pair[A]);
    const c = mul(sub(mul(share, rpyC(inverse, doublet)), pair[C]), dot(x, y, z, fx, fy, fz));
    ux = add(ux, fma(a, fx, mul(c, x)));
    uy = add(uy, fma(a, fy, mul(c, y)));
    uz = add(uz, fma(a, fz, mul(c, z)));
  }
  return totals(ux, uy, uz);
}
