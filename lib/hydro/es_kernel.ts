// The exponential-of-semicircle kernel of the NUFFT (Barnett, Magland and af Klinteberg, 2019):
// φ(z) = exp(β (√(1 − z²) − 1)), with z = ±1 at `width`/2 grid cells from the point.

import { chebyshevNodes } from "../spectral/chebyshev.ts";

export const MIN_WIDTH = 4;
export const MAX_WIDTH = 8;

export interface EsKernel {
  readonly width: number;
  readonly beta: number;
}

/** The kernel at a distance in grid cells. */
export function esKernel({ width, beta }: EsKernel, cells: number): number {
  return Math.exp(beta * (Math.sqrt(Math.max(0, 1 - (2 * cells / width) ** 2)) - 1));
}

/** The signed mode at an index of an FFT of n points. */
export function signedMode(index: number, n: number): number {
  return 2 * index < n ? index : index - n;
}

/**
 * What undoes spreading and interpolation along an axis of n points, by FFT index: 1/φ̂², with φ̂
 * the kernel's Fourier integral in grid cells. The Nyquist mode has no partner, and gets zero.
 */
export function deconvolution(kernel: EsKernel, n: number): Float64Array {
  // In the angle of the semicircle the integrand is smooth, so the midpoint rule serves.
  const nodes = chebyshevNodes(64), half = kernel.width / 2;
  const weights = nodes.map((z) =>
    esKernel(kernel, z * half) * Math.sqrt(1 - z * z) * half * Math.PI / nodes.length
  );
  return Float64Array.from({ length: n }, (_, index) => {
    const phase = 2 * Math.PI * signedMode(index, n) / n * half;
    const transform = nodes.reduce((sum, z, i) => sum + weights[i] * Math.cos(phase * z), 0);
    return 2 * index === n ? 0 : transform ** -2;
  });
}

export interface GridChoice extends EsKernel {
  /** The grid's Nyquist wave number over 2ξ. */
  readonly nyquist: number;
  /** Estimated error of the far field, as a share of its value at r = 0. */
  readonly error: number;
}

const choices = new Map<number, GridChoice[]>();

/** The coarsest grid, and the best β for it, on which a kernel of this width meets the error. */
export function coarsestGrid(width: number, error: number): GridChoice | undefined {
  if (!choices.has(width)) {
    const grids = Array.from({ length: 50 }, (_, i) => 1.6 * 1.025 ** i);
    choices.set(width, grids.map((nyquist) => bestShape(width, nyquist)));
  }
  return choices.get(width)!.find((choice) => choice.error <= error);
}

function bestShape(width: number, nyquist: number): GridChoice {
  return [0.6, 0.65, 0.7, 0.75, 0.8, 0.85].map((shape) => {
    const kernel = { width, beta: shape * Math.PI * width };
    return { ...kernel, nyquist, error: gridError(kernel, nyquist) };
  }).reduce((best, choice) => choice.error < best.error ? choice : best);
}

/**
 * The screened spectrum along one axis, in u = k/2ξ, times the share of each mode that is wrong:
 * its first alias below the Nyquist number, all of it above. The screening leaves so little near
 * the Nyquist number that the usual twofold oversampling is not needed.
 */
function gridError({ width, beta }: EsKernel, nyquist: number): number {
  const envelope = (fraction: number): number => {
    const s2 = beta ** 2 - (fraction * Math.PI * width / 2) ** 2, s = Math.sqrt(Math.abs(s2));
    return s2 > 1 ? Math.sinh(s) / s : Math.min(1, 1 / s);
  };
  const samples = 16, du = nyquist / samples;
  let error = 0;
  for (let i = 0; i < 1.5 * samples; i++) {
    const fraction = (i + 0.5) / samples, u2 = (fraction * nyquist) ** 2;
    const wrong = fraction < 1 ? envelope(2 - fraction) / envelope(fraction) : 1;
    error += Math.exp(-u2) * (1 + Math.log(1 + 1 / u2)) * wrong * du;
  }
  return error;
}
