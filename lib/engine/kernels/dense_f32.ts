// Small f32 matrices, stored row by row, with rows of whole tiles of 12.

import type { F32s, F64s } from "./arrays";
import { fma, fnma, mul, narrow, splat } from "./f32x4";

/** out (leftRow × rightRow) = leftᵀ right, both of `inner` rows. `leftRow` is a multiple of 4. */
export function multiplyTransposed(
  left: F32s,
  leftRow: i32,
  right: F32s,
  rightRow: i32,
  inner: i32,
  out: F32s,
): void {
  for (let i = 0; i < leftRow; i += 2) {
    for (let j = 0; j < rightRow; j += 12) {
      let a0 = splat(0), a1 = a0, a2 = a0, b0 = a0, b1 = a0, b2 = a0;
      let l = left.from(i), r = right.from(j);
      const end = l.from(inner * leftRow);
      do {
        const r0 = r.vector(0), r1 = r.vector(4), r2 = r.vector(8), a = l.splat(0), b = l.splat(1);
        a0 = fma(a, r0, a0), a1 = fma(a, r1, a1), a2 = fma(a, r2, a2);
        b0 = fma(b, r0, b0), b1 = fma(b, r1, b1), b2 = fma(b, r2, b2);
        l = l.from(leftRow), r = r.from(rightRow);
      } while (l != end);
      storeTile(out.from(i * rightRow + j), a0, a1, a2);
      storeTile(out.from((i + 1) * rightRow + j), b0, b1, b2);
    }
  }
}

/**
 * Gauss–Jordan in place, without pivoting. It passes over rows and columns whose `isUsed` is zero, and
 * returns false at the first pivot that is not positive.
 */
export function invertPositive(matrix: F32s, size: i32, isUsed: F32s): bool {
  const factors = isUsed.from(size), end = matrix.from(size * size);
  for (let k = 0; k < size; k++) {
    if (isUsed[k] == 0) continue;
    const pivots = matrix.from(k * size), pivot = pivots[k];
    if (!(pivot > 0)) return false;
    const inverse = <f32> 1 / pivot;
    for (let i = 0; i < size; i++) factors[i] = matrix[i * size + k], matrix[i * size + k] = 0;
    factors[k] = 0, pivots[k] = 1;
    for (let j = 0; j < size; j += 12) {
      const p = pivots.from(j), scale = splat(inverse);
      const p0 = mul(scale, p.vector(0)),
        p1 = mul(scale, p.vector(4)),
        p2 = mul(scale, p.vector(8));
      storeTile(p, p0, p1, p2);
      for (
        let at = matrix.from(j), f = factors;
        at.address(0) < end.address(0);
        at = at.from(size), f = f.from(1)
      ) {
        const a = f.splat(0);
        storeTile(
          at,
          fnma(a, p0, at.vector(0)),
          fnma(a, p1, at.vector(4)),
          fnma(a, p2, at.vector(8)),
        );
      }
    }
  }
  return true;
}

/** out = Σ input_k row_k, for numbers of any magnitude. */
export function applyRows(matrix: F32s, size: i32, input: F64s, out: F64s, work: F32s): void {
  let most = f64x2.splat(1e-300);
  for (let k = 0; k < size; k += 2) most = f64x2.pmax(most, f64x2.abs(input.vector(k)));
  most = f64x2.pmax(most, f64x2.shuffle(most, most, 1, 0));
  const down = f64x2.div(f64x2.splat(1), most);
  for (let k = 0; k < size; k += 4) {
    work.setVector(
      k,
      narrow(f64x2.mul(down, input.vector(k)), f64x2.mul(down, input.vector(k + 2))),
    );
  }
  for (let j = 0; j < size; j += 12) {
    let a0 = splat(0), a1 = a0, a2 = a0, b0 = a0, b1 = a0, b2 = a0;
    for (let k = 0, at = matrix.from(j); k < size; k += 2, at = at.from(2 * size)) {
      const a = work.splat(k), b = work.splat(k + 1), next = at.from(size);
      a0 = fma(a, at.vector(0), a0), a1 = fma(a, at.vector(4), a1), a2 = fma(a, at.vector(8), a2);
      b0 = fma(b, next.vector(0), b0),
        b1 = fma(b, next.vector(4), b1),
        b2 = fma(b, next.vector(8), b2);
    }
    widen(out.from(j), most, f32x4.add(a0, b0));
    widen(out.from(j + 4), most, f32x4.add(a1, b1));
    widen(out.from(j + 8), most, f32x4.add(a2, b2));
  }
}

/** @inline */
function widen(out: F64s, scale: v128, values: v128): void {
  const high = f32x4.shuffle(values, values, 2, 3, 2, 3);
  out.setVector(0, f64x2.mul(scale, f64x2.promote_low_f32x4(values)));
  out.setVector(2, f64x2.mul(scale, f64x2.promote_low_f32x4(high)));
}

/** @inline */
function storeTile(out: F32s, a: v128, b: v128, c: v128): void {
  out.setVector(0, a), out.setVector(4, b), out.setVector(8, c);
}
