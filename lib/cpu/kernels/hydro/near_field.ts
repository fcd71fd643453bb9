// The real-space sums for a block of sorted targets, in f32. Each kernel is A f + C (r · f) r; for RPY
//   A = 1/r + 2b²/3r³,  C = 1/r³ − 2b²/r⁵     beyond 2b,
//   A = 4/3b − 3r/8b²,  C = 1/(8b²r)          within it.

import type { F32s, F64s, Vectors } from "../arrays";
import { add, dot, fma, fnma, inverseSqrt, mul, narrow, splat, sub, totals } from "../f32x4";
import {
  CLOSE_PAIR,
  type Evaluation,
  type Geometry,
  MIDDLE_LEVEL,
  MIN_TERMS,
  OWN_FIBER,
  type Search,
  SEGMENT,
  TARGET_BLOCK,
} from "../layout";
import { sourcesOf } from "./geometry";

export function nearField(job: Evaluation, block: i32, scratch: F64s): void {
  const search = job.search, geometry = search.geometry;
  const end = min((block + 1) * TARGET_BLOCK, geometry.pointsByCell.count);
  for (let slot = block * TARGET_BLOCK; slot < end; slot++) {
    const range = search.ranges.from(4 * slot), near = search.entries.from(range[1]);
    const nearCount = range[2] - range[1];
    let sum = search.periodic
      ? ewaldSum(job, search.entries.from(range[0]), near)
      : allFibers(search, geometry.pointsByCell.order[slot], near, nearCount, scratch);
    for (let k = 0; k < nearCount; k++) sum = add(sum, nearFiber(search, near.from(k)));
    job.nearVelocity[slot] = sum;
  }
}

/**
 * A listed segment adds RPY − smooth within the cutoff. A smooth-only one adds −smooth, and beyond
 * the cutoff the smooth part is RPY. Both are (inside − smoothOnly) RPY − inside · smooth.
 */
function ewaldSum(job: Evaluation, entry: Vectors, end: Vectors): v128 {
  const geometry = job.search.geometry, sources = geometry.levels.sources;
  const cutoff2 = <f32> (geometry.cutoff * geometry.cutoff), b = <f32> geometry.sphereRadius;
  const toUnit = splat(2 / cutoff2), contact2 = splat(4 * b * b), doublet = splat(2 * b * b);
  const leading = job.smoothPolynomials, terms = leading.from(2 * (job.smoothTerms - MIN_TERMS));
  let ux = splat(0), uy = ux, uz = ux;
  for (; entry != end; entry = entry.from(1)) {
    const offset = entry.cast<f32>(), source = entry.cast<i32>()[3], smoothOnly = source >> 31;
    const segment = sources.from(SEGMENT * (source ^ smoothOnly));
    const x = sub(offset.splat(0), segment[0]), y = sub(offset.splat(1), segment[1]);
    const z = sub(offset.splat(2), segment[2]), r2 = dot(x, y, z, x, y, z);

    const t = fma(r2, toUnit, splat(-1)), inside = f32x4.lt(t, splat(1));
    let smoothA = leading[0], smoothC = leading[1];
    for (let term = leading; term != terms;) {
      term = term.from(2);
      smoothA = fma(smoothA, t, term[0]), smoothC = fma(smoothC, t, term[1]);
    }
    smoothA = v128.and(inside, lastTerms(smoothA, t, terms));
    smoothC = v128.and(inside, lastTerms(smoothC, t, terms.from(1)));

    const share = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(smoothOnly), inside));
    const inverse = inverseSqrt(f32x4.pmax(r2, contact2)), inverse2 = mul(inverse, inverse);
    let a = rpyA(inverse, inverse2, doublet), c = rpyC(inverse, inverse2, doublet);
    const touching = f32x4.lt(r2, contact2);
    if ((i32x4.bitmask(touching) & ~smoothOnly) != 0) {
      const r = f32x4.sqrt(f32x4.pmax(r2, mul(contact2, splat(1e-12))));
      a = v128.bitselect(fnma(splat(3 / (8 * b * b)), r, splat(4 / (3 * b))), a, touching);
      c = v128.bitselect(f32x4.div(splat(1 / (8 * b * b)), r), c, touching);
    }
    a = sub(mul(share, a), smoothA);
    c = mul(sub(mul(share, c), smoothC), dot(x, y, z, segment[3], segment[4], segment[5]));
    ux = fma(a, segment[3], fma(c, x, ux));
    uy = fma(a, segment[4], fma(c, y, uy));
    uz = fma(a, segment[5], fma(c, z, uz));
  }
  return totals(ux, uy, uz);
}

/** The last MIN_TERMS − 1 steps of Horner's rule, on every other vector. @inline */
function lastTerms(value: v128, t: v128, terms: Vectors): v128 {
  value = fma(fma(fma(value, t, terms[2]), t, terms[4]), t, terms[6]);
  return fma(fma(fma(fma(value, t, terms[8]), t, terms[10]), t, terms[12]), t, terms[14]);
}

/** `doublet` is 2b². @inline */
function rpyA(inverse: v128, inverse2: v128, doublet: v128): v128 {
  return fma(mul(mul(doublet, inverse2), splat(1 / <f32> 3)), inverse, inverse);
}

/** @inline */
function rpyC(inverse: v128, inverse2: v128, doublet: v128): v128 {
  const cube = mul(inverse, inverse2);
  return fnma(mul(doublet, inverse2), cube, cube);
}

/** The RPY sum over segments, none of them within 2b of the target. */
function directSum(geometry: Geometry, segment: Vectors, count: i32, offset: F32s): v128 {
  const doublet = splat(<f32> (2 * geometry.sphereRadius * geometry.sphereRadius));
  const tx = offset.splat(0), ty = offset.splat(1), tz = offset.splat(2);
  let ux = splat(0), uy = ux, uz = ux;
  for (const end = segment.from(SEGMENT * count); segment != end; segment = segment.from(SEGMENT)) {
    const x = sub(tx, segment[0]), y = sub(ty, segment[1]), z = sub(tz, segment[2]);
    const inverse = inverseSqrt(dot(x, y, z, x, y, z)), inverse2 = mul(inverse, inverse);
    const a = rpyA(inverse, inverse2, doublet);
    const c = mul(
      rpyC(inverse, inverse2, doublet),
      dot(x, y, z, segment[3], segment[4], segment[5]),
    );
    ux = fma(a, segment[3], fma(c, x, ux));
    uy = fma(a, segment[4], fma(c, y, uy));
    uz = fma(a, segment[5], fma(c, z, uz));
  }
  return totals(ux, uy, uz);
}

/** The integral over a fiber that its own nodes do not resolve. */
function nearFiber(search: Search, entry: Vectors): v128 {
  const geometry = search.geometry, source = entry.cast<i32>()[3], kind = source & 3;
  if (kind == OWN_FIBER) return splat(0);
  if (kind == CLOSE_PAIR) return closePair(search, source >> 2);
  const level = kind == MIDDLE_LEVEL ? geometry.levels.next : geometry.levels.next.next;
  return directSum(geometry, sourcesOf(level, source >> 2), level.segments, entry.cast<f32>());
}

function closePair(search: Search, pair: i32): v128 {
  const row = search.geometry.row, tensors = search.pairTensors.from(6 * row * pair);
  let segment = sourcesOf(search.geometry.levels, search.pairMembers[2 * pair + 1]);
  let ux = splat(0), uy = ux, uz = ux;
  for (let q = 0; q < row; q += 4, segment = segment.from(SEGMENT)) {
    const xx = tensors.vector(q), xy = tensors.vector(row + q), xz = tensors.vector(2 * row + q);
    const yy = tensors.vector(3 * row + q), yz = tensors.vector(4 * row + q);
    const zz = tensors.vector(5 * row + q);
    ux = add(ux, dot(xx, xy, xz, segment[3], segment[4], segment[5]));
    uy = add(uy, dot(xy, yy, yz, segment[3], segment[4], segment[5]));
    uz = add(uz, dot(xz, yz, zz, segment[3], segment[4], segment[5]));
  }
  return totals(ux, uy, uz);
}

/** In an unbounded fluid: every fiber but those with a fiber entry, added up in f64. */
function allFibers(search: Search, point: i32, near: Vectors, count: i32, scratch: F64s): v128 {
  const geometry = search.geometry, level = geometry.levels, own = point / geometry.nodes;
  const offset = scratch.cast<f32>(), skip = offset.from(4).cast<u8>();
  skip.clear(geometry.fibers);
  for (let k = 0; k < count; k++) {
    const source = near.from(k).cast<i32>()[3], index = source >> 2;
    skip[(source & 3) == CLOSE_PAIR ? search.pairMembers[2 * index + 1] : index] = 1;
  }
  const row = geometry.row, node = geometry.positions.from(3 * row * own + point % geometry.nodes);
  const targetXY = f64x2.mul(f64x2(node[0], node[row]), f64x2.splat(geometry.scale));
  const targetZ = f64x2(node[2 * row] * geometry.scale, 0);
  let sumXY = f64x2.splat(0), sumZ = sumXY;
  for (let fiber = 0; fiber < geometry.fibers; fiber++) {
    if (skip[fiber]) continue;
    const centre = geometry.centres.from(4 * fiber);
    const offsetXY = f64x2.sub(targetXY, centre.vector(0));
    offset.setVector(0, narrow(offsetXY, f64x2.sub(targetZ, centre.vector(2))));
    const u = directSum(geometry, sourcesOf(level, fiber), level.segments, offset);
    sumXY = f64x2.add(sumXY, f64x2.promote_low_f32x4(u));
    sumZ = f64x2.add(sumZ, f64x2.promote_low_f32x4(f32x4.shuffle(u, u, 2, 3, 2, 3)));
  }
  return narrow(sumXY, sumZ);
}
