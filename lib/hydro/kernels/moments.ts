// The integrals I_k^m = ∫ T_k(t) / Q^(m/2) dt over [−1, 1] for m = 1, 3, 5, with Q = (t − a)² + c².
// They are the heart of the singularity swap (af Klinteberg and Barnett, 2021), which is stated for
// monomials; Chebyshev polynomials need no Vandermonde solve and serve any number of nodes.
//
// Q T_k = (T_{k+2} + T_{k−2})/4 − a (T_{k+1} + T_{k−1}) + (1/2 + a² + c²) T_k links I^m to I^(m−2).
// For m = 1, with P = ∫T_k, the identity (P √Q)′ = (Q T_k + (t − a) P)/√Q closes the recurrence.
// Errors grow as the root's Bernstein radius to the power k, which is small for a close target.

import type { F64s } from "../../engine/kernels/arrays";

/** Writes three rows of `count`, for m = 1, 3 and 5. */
export function chebyshevMoments(a: f64, c: f64, count: i32, out: F64s): void {
  const one = out, three = one.from(count), five = three.from(count);
  const left = sqrt((1 + a) * (1 + a) + c * c), right = sqrt((1 - a) * (1 - a) + c * c);
  firstMoments(abs(a), c * c, min(left, right), max(left, right), out, count);
  one[1] = a * one[0] + right - left;
  three[1] = a * three[0] + 1 / left - 1 / right;
  five[1] = a * five[0] + (1 / (left * left * left) - 1 / (right * right * right)) / 3;

  const middle = 0.5 + a * a + c * c;
  one[2] = right + left + 3 * a * one[1] - (middle + 0.5) * one[0];
  for (let k = 1; k + 2 < count; k++) {
    // P = up T_{k+1} − down T_{k−1}, and t T_j = (T_{j+1} + T_{j−1})/2. At k = 1, T_{k−2} is T_1.
    const up = 0.5 / <f64> (k + 1), down = k > 1 ? 0.5 / <f64> (k - 1) : 0;
    const ends = (up - down) * (k & 1 ? right - left : right + left);
    const known = (0.25 - 0.5 * down) * one[abs(k - 2)] - a * (1 - down) * one[k - 1] +
      (middle + 0.5 * (up - down)) * one[k] - a * (1 + up) * one[k + 1];
    one[k + 2] = (ends - known) * (1 / (0.25 + 0.5 * up));
  }
  divideByQ(one, a, middle, count, three);
  divideByQ(three, a, middle, count, five);
}

/**
 * I_0 for each m, in forms that subtract nothing large when the root is near the axis beyond an end.
 * `near` and `far` are √Q at the two ends.
 */
function firstMoments(a: f64, c2: f64, near: f64, far: f64, out: F64s, count: i32): void {
  const nearEnd = abs(1 - a), farEnd = 1 + a;
  // The integrals from each end out to infinity.
  const nearTail3 = 1 / (near * (near + nearEnd)), farTail3 = 1 / (far * (far + farEnd));
  const nearTail5 = nearTail3 * nearTail3 * (2 + nearEnd / near) / 3;
  const farTail5 = farTail3 * farTail3 * (2 + farEnd / far) / 3;
  if (a >= 1) {
    out[0] = Math.log((far + farEnd) / (near + nearEnd));
    out[count] = nearTail3 - farTail3;
    out[2 * count] = nearTail5 - farTail5;
  } else {
    out[0] = Math.log((far + farEnd) * (near + nearEnd) / c2);
    out[count] = 2 / c2 - nearTail3 - farTail3;
    out[2 * count] = 4 / (3 * c2 * c2) - nearTail5 - farTail5;
  }
}

/** Continues I^m from its first two terms and I^(m−2). */
function divideByQ(lower: F64s, a: f64, middle: f64, count: i32, out: F64s): void {
  out[2] = 2 * (lower[0] + 2 * a * out[1] - middle * out[0]);
  for (let k = 1; k + 2 < count; k++) {
    const known = lower[k] + a * out[k - 1] - middle * out[k] - 0.25 * out[abs(k - 2)];
    out[k + 2] = 4 * (known + a * out[k + 1]);
  }
}
