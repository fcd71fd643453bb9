// The RPY tensor A I + C r r in f32, without its factor 1/8πμ:
//   A = 1/r + 2b²/3r³,  C = 1/r³ − 2b²/r⁵     beyond 2b,
//   A = 4/3b − 3r/8b²,  C = 1/(8b²r)          within it.

import type { F32s, Vectors } from "../../engine/kernels/arrays";
import {
  add,
  dot,
  fma,
  fnma,
  inverseSqrt,
  mul,
  splat,
  sub,
  totals,
} from "../../engine/kernels/f32x4";
import { SEGMENT } from "../layout";

/** `beta` is 2b²/3. @inline */
export function rpyA(inverse: v128, beta: v128): v128 {
  return fma(beta, mul(inverse, mul(inverse, inverse)), inverse);
}

/** `doublet` is 2b². @inline */
export function rpyC(inverse: v128, doublet: v128): v128 {
  const square = mul(inverse, inverse), cube = mul(inverse, square);
  return fnma(mul(doublet, square), cube, cube);
}

/** @inline */
export function overlapA(r: v128, b: f32): v128 {
  return fnma(splat(3 / (8 * b * b)), r, splat(4 / (3 * b)));
}

/** At r = 0, where C r r vanishes, it stays finite. @inline */
export function overlapC(r: v128, b: f32): v128 {
  return f32x4.div(splat(1 / (8 * b * b)), f32x4.pmax(r, splat(b * <f32> 1e-6)));
}

/** The velocity (x, y, z, 0) from a run of segments, none of them within 2b of the target. */
export function directSum(b: f32, segment: Vectors, count: i32, offset: F32s): v128 {
  const doublet = splat(2 * b * b), beta = splat(2 * b * b / 3);
  const tx = offset.splat(0), ty = offset.splat(1), tz = offset.splat(2);
  let ux = splat(0), uy = ux, uz = ux;
  for (const end = segment.from(SEGMENT * count); segment != end; segment = segment.from(SEGMENT)) {
    const x = sub(tx, segment[0]), y = sub(ty, segment[1]), z = sub(tz, segment[2]);
    const fx = segment[3], fy = segment[4], fz = segment[5];
    const inverse = inverseSqrt(dot(x, y, z, x, y, z)), a = rpyA(inverse, beta);
    const c = mul(rpyC(inverse, doublet), dot(x, y, z, fx, fy, fz));
    ux = add(ux, fma(a, fx, mul(c, x)));
    uy = add(uy, fma(a, fy, mul(c, y)));
    uz = add(uz, fma(a, fz, mul(c, z)));
  }
  return totals(ux, uy, uz);
}
