// Register-tiled products of small f64 matrices, stored row by row. Column counts are multiples
// of 4.

import { after, type F64s } from "./arrays";
import { add, fma, splat, total } from "./f64x2";

/** Applies an operator to the three rows of `input`: out (3 × outRow) = input (3 × inputs) op. */
export function transform(
  op: F64s,
  input: F64s,
  inputRow: i32,
  inputs: i32,
  out: F64s,
  outRow: i32,
): void {
  const inputBytes = inputRow << 3, outBytes = outRow << 3, end = input.from(inputs);
  for (let p = 0; p < outRow; p += 4) {
    let x0 = splat(0), x1 = x0, y0 = x0, y1 = x0, z0 = x0, z1 = x0;
    let entries = op.from(p);
    for (let xs = input; xs != end; xs = xs.from(1), entries = after(entries, outBytes)) {
      const low = entries.vector(0), high = entries.vector(2), ys = after(xs, inputBytes);
      const x = xs.splat(0), y = ys.splat(0), z = after(ys, inputBytes).splat(0);
      x0 = fma(x, low, x0), x1 = fma(x, high, x1);
      y0 = fma(y, low, y0), y1 = fma(y, high, y1);
      z0 = fma(z, low, z0), z1 = fma(z, high, z1);
    }
    storeFour(out.from(p), x0, x1);
    storeFour(out.from(outRow + p), y0, y1);
    storeFour(out.from(2 * outRow + p), z0, z1);
  }
}

/** The same for two rows. */
export function transformTwo(
  op: F64s,
  input: F64s,
  inputRow: i32,
  inputs: i32,
  out: F64s,
  outRow: i32,
): void {
  const inputBytes = inputRow << 3, outBytes = outRow << 3;
  let p = 0;
  for (; p + 8 <= outRow; p += 8) {
    let a0 = splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    let entries = op.from(p), column = input;
    const end = input.from(inputs);
    do {
      const a = column.splat(0), b = after(column, inputBytes).splat(0);
      const e0 = entries.vector(0), e1 = entries.vector(2);
      a0 = fma(a, e0, a0), a1 = fma(a, e1, a1), b0 = fma(b, e0, b0), b1 = fma(b, e1, b1);
      const e2 = entries.vector(4), e3 = entries.vector(6);
      a2 = fma(a, e2, a2), a3 = fma(a, e3, a3), b2 = fma(b, e2, b2), b3 = fma(b, e3, b3);
      column = column.from(1), entries = after(entries, outBytes);
    } while (column != end);
    storeFour(out.from(p), a0, a1), storeFour(out.from(p + 4), a2, a3);
    storeFour(out.from(outRow + p), b0, b1), storeFour(out.from(outRow + p + 4), b2, b3);
  }
  for (; p < outRow; p += 2) {
    let a = splat(0), b = a;
    for (let q = 0; q < inputs; q++) {
      const entry = op.vector(q * outRow + p);
      a = fma(input.splat(q), entry, a), b = fma(input.splat(inputRow + q), entry, b);
    }
    out.setVector(p, a), out.setVector(outRow + p, b);
  }
}

/** The same for six rows, which keeps every register busy. */
export function transformSix(
  op: F64s,
  input: F64s,
  inputRow: i32,
  inputs: i32,
  out: F64s,
  outRow: i32,
  outputs: i32,
): void {
  const inputBytes = inputRow << 3, outputBytes = outputs << 3;
  for (let p = 0; p < outputs; p += 4) {
    let a0 = splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0;
    let d0 = a0, d1 = a0, e0 = a0, e1 = a0, f0 = a0, f1 = a0;
    let entries = op.from(p), column = input;
    const end = input.from(inputs);
    do {
      const low = entries.vector(0), high = entries.vector(2);
      let row = column, x = row.splat(0);
      a0 = fma(x, low, a0), a1 = fma(x, high, a1), row = after(row, inputBytes), x = row.splat(0);
      b0 = fma(x, low, b0), b1 = fma(x, high, b1), row = after(row, inputBytes), x = row.splat(0);
      c0 = fma(x, low, c0), c1 = fma(x, high, c1), row = after(row, inputBytes), x = row.splat(0);
      d0 = fma(x, low, d0), d1 = fma(x, high, d1), row = after(row, inputBytes), x = row.splat(0);
      e0 = fma(x, low, e0), e1 = fma(x, high, e1), row = after(row, inputBytes), x = row.splat(0);
      f0 = fma(x, low, f0), f1 = fma(x, high, f1);
      column = column.from(1), entries = after(entries, outputBytes);
    } while (column != end);
    storeFour(out.from(p), a0, a1);
    storeFour(out.from(outRow + p), b0, b1);
    storeFour(out.from(2 * outRow + p), c0, c1);
    storeFour(out.from(3 * outRow + p), d0, d1);
    storeFour(out.from(4 * outRow + p), e0, e1);
    storeFour(out.from(5 * outRow + p), f0, f1);
  }
}

/**
 * out[i][j] = left[i] · right[j] for `count` vectors of `length` numbers on each side. It works in
 * tiles of three by three, so it reads and writes up to two vectors further.
 */
export function innerProducts(
  left: F64s,
  right: F64s,
  count: i32,
  length: i32,
  out: F64s,
  outRow: i32,
): void {
  for (let i = 0; i < count; i += 3) {
    for (let j = 0; j < count; j += 3) {
      let a0 = splat(0), a1 = a0, a2 = a0, b0 = a0, b1 = a0, b2 = a0, c0 = a0, c1 = a0, c2 = a0;
      let l = left.from(i * length), r = right.from(j * length);
      const end = l.from(length);
      do {
        const r0 = r.vector(0), r1 = r.vector(length), r2 = r.vector(2 * length);
        const a = l.vector(0), b = l.vector(length), c = l.vector(2 * length);
        a0 = fma(a, r0, a0), a1 = fma(a, r1, a1), a2 = fma(a, r2, a2);
        b0 = fma(b, r0, b0), b1 = fma(b, r1, b1), b2 = fma(b, r2, b2);
        c0 = fma(c, r0, c0), c1 = fma(c, r1, c1), c2 = fma(c, r2, c2);
        l = l.from(2), r = r.from(2);
      } while (l != end);
      storeTotals(out.from(i * outRow + j), a0, a1, a2);
      storeTotals(out.from((i + 1) * outRow + j), b0, b1, b2);
      storeTotals(out.from((i + 2) * outRow + j), c0, c1, c2);
    }
  }
}

/** Stores the dot products of one row with the three rows of a field. @inline */
export function project(weights: F64s, field: F64s, row: i32, out: F64s): void {
  let x = splat(0), y = x, z = x;
  for (let p = 0; p < row; p += 2) {
    const weight = weights.vector(p);
    x = fma(weight, field.vector(p), x);
    y = fma(weight, field.vector(row + p), y);
    z = fma(weight, field.vector(2 * row + p), z);
  }
  storeTotals(out, x, y, z);
}

/** `project` for two rows at once, into six numbers. @inline */
export function projectTwice(first: F64s, second: F64s, field: F64s, row: i32, out: F64s): void {
  let ax = splat(0), ay = ax, az = ax, bx = ax, by = ax, bz = ax;
  for (let p = 0; p < row; p += 2) {
    const a = first.vector(p), b = second.vector(p);
    const x = field.vector(p), y = field.vector(row + p), z = field.vector(2 * row + p);
    ax = fma(a, x, ax), ay = fma(a, y, ay), az = fma(a, z, az);
    bx = fma(b, x, bx), by = fma(b, y, by), bz = fma(b, z, bz);
  }
  out.setVector(0, pairTotals(ax, ay));
  out.setVector(2, pairTotals(az, bx));
  out.setVector(4, pairTotals(by, bz));
}

/** The sum of a's lanes, and that of b's. @inline */
function pairTotals(a: v128, b: v128): v128 {
  return add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
}

/** @inline */
function storeTotals(out: F64s, a: v128, b: v128, c: v128): void {
  out.setVector(0, pairTotals(a, b));
  out[2] = total(c);
}

/** @inline */
function storeFour(out: F64s, low: v128, high: v128): void {
  out.setVector(0, low);
  out.setVector(2, high);
}
