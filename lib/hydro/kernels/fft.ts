// The forward FFT down the columns of a table, by Stockham's autosort passes of radix 2 to 5.
//
// An element is two vectors, real and imaginary, so the lanes carry the three components through the
// same arithmetic. With n = r m points left and s groups done, a pass computes
//   y[q + s (r p + k)] = ω_n^(pk) Σ_j ω_r^(jk) x[q + s (p + j m)],   p < m, q < s.

import type { F32s, Vectors } from "../../engine/kernels/arrays";
import { add, fma, fnma, mul, splat, sub } from "../../engine/kernels/f32x4";
import type { Fft } from "../layout";

/**
 * Rows are `inRow` and `outRow` vectors apart; the two tables may be the same. `work` holds two
 * tables of size × columns elements.
 */
export function transformColumns(
  fft: Fft,
  columns: i32,
  input: Vectors,
  inRow: i32,
  output: Vectors,
  outRow: i32,
  work: Vectors,
): void {
  const width = 2 * columns;
  let twiddles = fft.twiddles;
  for (let pass = 0, s = 1, n = fft.size; pass < fft.passes; pass++) {
    const radix = fft.radices[pass], m = n / radix, last = pass + 1 == fft.passes;
    const to = last ? output : work.from((pass & 1) * fft.size * width);
    const toRow = last ? outRow : width, inStep = s * m * inRow, outStep = s * toRow;
    for (let p = 0; p < m; p++, twiddles = twiddles.from(2 * (radix - 1))) {
      for (let q = 0; q < s; q++) {
        const x = input.from((q + s * p) * inRow), y = to.from((q + s * radix * p) * toRow);
        if (radix == 4) radix4(x, inStep, y, outStep, width, twiddles, p > 0);
        else if (radix == 3) radix3(x, inStep, y, outStep, width, twiddles, p > 0);
        else if (radix == 5) radix5(x, inStep, y, outStep, width, twiddles, p > 0);
        else radix2(x, inStep, y, outStep, width, twiddles, p > 0);
      }
    }
    input = to, inRow = toRow, s *= radix, n = m;
  }
}

/** Stores re + i im, times the twiddle factor if there is one. @inline */
function put(y: Vectors, re: v128, im: v128, twiddle: F32s, turned: bool): void {
  if (turned) {
    const cos = twiddle.splat(0), sin = twiddle.splat(1);
    y[0] = fnma(im, sin, mul(re, cos)), y[1] = fma(re, sin, mul(im, cos));
  } else y[0] = re, y[1] = im;
}

function radix2(x: Vectors, i: i32, y: Vectors, o: i32, width: i32, w: F32s, turned: bool): void {
  for (const end = x.from(width); x != end; x = x.from(2), y = y.from(2)) {
    const ar = x[0], ai = x[1], br = x[i], bi = x.from(i)[1];
    y[0] = add(ar, br), y[1] = add(ai, bi);
    put(y.from(o), sub(ar, br), sub(ai, bi), w, turned);
  }
}

function radix3(x: Vectors, i: i32, y: Vectors, o: i32, width: i32, w: F32s, turned: bool): void {
  const half = splat(0.5), sin = splat(<f32> (Math.sqrt(3) / 2));
  for (const end = x.from(width); x != end; x = x.from(2), y = y.from(2)) {
    const b = x.from(i), c = b.from(i), ar = x[0], ai = x[1];
    const sr = add(b[0], c[0]), si = add(b[1], c[1]), dr = sub(b[0], c[0]), di = sub(b[1], c[1]);
    const mr = fnma(half, sr, ar), mi = fnma(half, si, ai);
    y[0] = add(ar, sr), y[1] = add(ai, si);
    put(y.from(o), fma(sin, di, mr), fnma(sin, dr, mi), w, turned);
    put(y.from(2 * o), fnma(sin, di, mr), fma(sin, dr, mi), w.from(2), turned);
  }
}

function radix4(x: Vectors, i: i32, y: Vectors, o: i32, width: i32, w: F32s, turned: bool): void {
  for (const end = x.from(width); x != end; x = x.from(2), y = y.from(2)) {
    const b = x.from(i), c = b.from(i), d = c.from(i);
    const pr = add(x[0], c[0]), pi = add(x[1], c[1]), mr = sub(x[0], c[0]), mi = sub(x[1], c[1]);
    const sr = add(b[0], d[0]), si = add(b[1], d[1]), dr = sub(b[0], d[0]), di = sub(b[1], d[1]);
    y[0] = add(pr, sr), y[1] = add(pi, si);
    put(y.from(o), add(mr, di), sub(mi, dr), w, turned);
    put(y.from(2 * o), sub(pr, sr), sub(pi, si), w.from(2), turned);
    put(y.from(3 * o), sub(mr, di), add(mi, dr), w.from(4), turned);
  }
}

// Cosines and sines of 72° and 144°.
const COS1: f32 = 0.30901699437494745, COS2: f32 = -0.8090169943749475;
const SIN1: f32 = 0.9510565162951535, SIN2: f32 = 0.5877852522924731;

function radix5(x: Vectors, i: i32, y: Vectors, o: i32, width: i32, w: F32s, turned: bool): void {
  const c1 = splat(COS1), c2 = splat(COS2), s1 = splat(SIN1), s2 = splat(SIN2);
  for (const end = x.from(width); x != end; x = x.from(2), y = y.from(2)) {
    const b = x.from(i), c = b.from(i), d = c.from(i), e = d.from(i), ar = x[0], ai = x[1];
    const pr = add(b[0], e[0]), pi = add(b[1], e[1]), qr = add(c[0], d[0]), qi = add(c[1], d[1]);
    const ur = sub(b[0], e[0]), ui = sub(b[1], e[1]), vr = sub(c[0], d[0]), vi = sub(c[1], d[1]);
    y[0] = add(ar, add(pr, qr)), y[1] = add(ai, add(pi, qi));
    let mr = fma(c2, qr, fma(c1, pr, ar)), mi = fma(c2, qi, fma(c1, pi, ai));
    let nr = fma(s2, vr, mul(s1, ur)), ni = fma(s2, vi, mul(s1, ui));
    put(y.from(o), add(mr, ni), sub(mi, nr), w, turned);
    put(y.from(4 * o), sub(mr, ni), add(mi, nr), w.from(6), turned);
    mr = fma(c1, qr, fma(c2, pr, ar)), mi = fma(c1, qi, fma(c2, pi, ai));
    nr = fnma(s1, vr, mul(s2, ur)), ni = fnma(s1, vi, mul(s2, ui));
    put(y.from(2 * o), add(mr, ni), sub(mi, nr), w.from(2), turned);
    put(y.from(3 * o), sub(mr, ni), add(mi, nr), w.from(4), turned);
  }
}
