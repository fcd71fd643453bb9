// Short names for arithmetic on four floats at once.

export function splat(x: f32): v128 {
  return f32x4.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** c + a b. @inline */
export function fma(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** c − a b. @inline */
export function fnma(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_nmadd(a, b, c);
}

/** @inline */
export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return fma(az, bz, fma(ay, by, mul(ax, bx)));
}

/** @inline */
export function inverseSqrt(x: v128): v128 {
  return f32x4.div(splat(1), f32x4.sqrt(x));
}

/** The sums of the lanes of x, y and z, as the vector (x, y, z, 0). @inline */
export function totals(x: v128, y: v128, z: v128): v128 {
  const zero = splat(0);
  const xy = add(f32x4.shuffle(x, y, 0, 4, 1, 5), f32x4.shuffle(x, y, 2, 6, 3, 7));
  const z0 = add(f32x4.shuffle(z, zero, 0, 4, 1, 5), f32x4.shuffle(z, zero, 2, 6, 3, 7));
  return add(f32x4.shuffle(xy, z0, 0, 1, 4, 5), f32x4.shuffle(xy, z0, 2, 3, 6, 7));
}

/** Two pairs of doubles, rounded into one vector. @inline */
export function narrow(low: v128, high: v128): v128 {
  return f32x4.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
}

/** Lane 0, 1 or 2 in every lane. @inline */
export function lane(x: v128, index: i32): v128 {
  if (index == 0) return f32x4.shuffle(x, x, 0, 0, 0, 0);
  return index == 1 ? f32x4.shuffle(x, x, 1, 1, 1, 1) : f32x4.shuffle(x, x, 2, 2, 2, 2);
}
