// LU factors of a small matrix, with partial pivoting. Rows are `row` doubles apart, an even number
// greater than `size`, which is odd.
//
// The matrix is stored transposed, so that a stored row is a column of the system: the search for a
// pivot, the elimination and both substitutions all run along rows.

import type { F64s, I32s } from "./arrays";
import { fnma, splat } from "./f64x2";

/** Overwrites the matrix with its factors. The diagonal holds the pivots' reciprocals. */
export function factorize(matrix: F64s, size: i32, row: i32, swaps: I32s): void {
  // Two columns at a time, so that the trailing matrix is read and written half as often.
  for (let k = 0; k < size; k += 2) {
    const first = matrix.from(k * row), second = first.from(row);
    pivot(matrix, size, row, k, swaps);
    if (k + 1 == size) return;
    const coupling = first[k + 1];
    second[k + 1] -= second[k] * coupling;
    subtractMultiple(second, first, second[k], k + 2, size);
    pivot(matrix, size, row, k + 1, swaps);
    eliminate(matrix, size, row, k);
  }
}

/** Brings the largest entry of column k to the diagonal, and turns those below into multipliers. */
function pivot(matrix: F64s, size: i32, row: i32, k: i32, swaps: I32s): void {
  const column = matrix.from(k * row);
  let best = k, largest = abs(column[k]);
  for (let i = k + 1; i < size; i++) {
    if (abs(column[i]) > largest) largest = abs(column[i]), best = i;
  }
  swaps[k] = best;
  if (best != k) {
    for (let j = 0, other = matrix; j < size; j++, other = other.from(row)) swap(other, k, best);
  }
  const inverse = 1 / column[k];
  column[k] = inverse;
  for (let i = k + 1; i < size; i++) column[i] *= inverse;
}

/** Applies the multipliers of columns k and k + 1 to all later columns. */
function eliminate(matrix: F64s, size: i32, row: i32, k: i32): void {
  const first = matrix.from(k * row), second = first.from(row), coupling = first[k + 1];
  for (let j = k + 2; j < size; j += 2) {
    const a = matrix.from(j * row), b = a.from(row);
    a[k + 1] -= a[k] * coupling;
    b[k + 1] -= b[k] * coupling;
    const a0 = a.splat(k), a1 = a.splat(k + 1), b0 = b.splat(k), b1 = b.splat(k + 1);
    for (let i = k + 2; i < size; i += 2) {
      const l0 = first.vector(i), l1 = second.vector(i);
      a.setVector(i, fnma(a1, l1, fnma(a0, l0, a.vector(i))));
      b.setVector(i, fnma(b1, l1, fnma(b0, l0, b.vector(i))));
    }
  }
}

/** Overwrites the right-hand side x with the solution. */
export function substitute(factors: F64s, size: i32, row: i32, swaps: I32s, x: F64s): void {
  for (let k = 0; k < size; k++) swap(x, k, swaps[k]);
  for (let k = 0; k + 1 < size; k += 2) {
    const first = factors.from(k * row);
    const x0 = x[k], x1 = x[k + 1] - x0 * first[k + 1];
    x.setVector(k, f64x2(x0, x1));
    subtractTwo(x, first, row, x0, x1, k + 2, size);
  }
  const last = factors.from((size - 1) * row);
  x[size - 1] *= last[size - 1];
  subtractMultiple(x, last, x[size - 1], 0, size - 1);
  for (let k = size - 3; k >= 0; k -= 2) {
    const first = factors.from(k * row), second = first.from(row);
    const x1 = x[k + 1] * second[k + 1], x0 = (x[k] - x1 * second[k]) * first[k];
    x.setVector(k, f64x2(x0, x1));
    subtractTwo(x, first, row, x0, x1, 0, k);
  }
}

/** @inline */
function subtractMultiple(x: F64s, column: F64s, factor: f64, start: i32, end: i32): void {
  const a = splat(factor);
  for (let i = start; i < end; i += 2) x.setVector(i, fnma(a, column.vector(i), x.vector(i)));
}

/** @inline */
function subtractTwo(x: F64s, columns: F64s, row: i32, a: f64, b: f64, start: i32, end: i32): void {
  const first = splat(a), second = splat(b);
  for (let i = start; i < end; i += 2) {
    const partial = fnma(first, columns.vector(i), x.vector(i));
    x.setVector(i, fnma(second, columns.vector(row + i), partial));
  }
}

/** @inline */
function swap(x: F64s, i: i32, j: i32): void {
  const kept = x[i];
  x[i] = x[j], x[j] = kept;
}
