// Lays out the far field's grid and tables (kernels/far_field.ts).

import type { Engine } from "../engine/engine.ts";
import type { Vec3 } from "../model.ts";
import { boxVolume } from "../sheared_cell.ts";
import { chebyshevSeries, hornerCoefficients } from "../spectral/polynomial_fit.ts";
import { deconvolution, esKernel, MAX_WIDTH, signedMode } from "./es_kernel.ts";
import type { EwaldPlan } from "./ewald_plan.ts";
import { sortRecord } from "./geometry.ts";
import { Fft, type Geometry, Grid, STENCIL, STENCIL_TERMS } from "./layout.ts";

/** A plane or a sheet, and the FFT's two tables beside it. */
export function gridScratchBytes({ grid: [nx, ny, nz], width }: EwaldPlan): number {
  return 16 * 3 * Math.max((nx + width - 1) * (ny + width - 1), (nz + 1) * ny);
}

export function gridRecord(
  engine: Engine,
  plan: EwaldPlan,
  box: Vec3,
  geometry: Geometry,
): Grid {
  const { grid: [nx, ny, nz], width, xi } = plan, points = geometry.pointsByCell.count;
  const rowStride = nx + width - 1, planeStride = rowStride * (ny + width - 1);
  const screened = (n: number, side: number): Float64Array =>
    deconvolution(plan, n).map((factor, index) =>
      factor * Math.exp(-((Math.PI * signedMode(index, n) / side / xi) ** 2))
    );
  engine.reserveScratch(gridScratchBytes(plan));
  return engine.record(Grid, {
    geometry,
    x: fftRecord(engine, nx),
    y: fftRecord(engine, ny),
    z: fftRecord(engine, nz),
    width,
    rowStride,
    planeStride,
    planes: engine.f32(4 * planeStride * nz),
    stencilPolynomials: engine.f32(stencilPolynomials(plan)),
    stencils: engine.f32(4 * STENCIL * points),
    pointsByPlane: sortRecord(engine, points, nz + 1),
    stencilOf: engine.i32(points),
    forces: engine.f32(4 * points),
    xi,
    factorsX: engine.f32(
      screened(nx, box[0]).map((factor) => factor * 8 * Math.PI / boxVolume(box)),
    ),
    factorsY: engine.f32(deconvolution(plan, ny)),
    factorsZ: engine.f32(screened(nz, box[2])),
  });
}

/** For each power of t ∈ [−1, 1], the point's place in its grid cell: a coefficient a weight. */
function stencilPolynomials(plan: EwaldPlan): Float64Array {
  const table = new Float64Array(MAX_WIDTH * STENCIL_TERMS);
  for (let i = 0; i < plan.width; i++) {
    const series = chebyshevSeries((t) => esKernel(plan, i + (t + 1) / 2 - plan.width / 2));
    hornerCoefficients(series.slice(0, STENCIL_TERMS))
      .forEach((coefficient, term) => table[MAX_WIDTH * term + i] = coefficient);
  }
  return table;
}

function fftRecord(engine: Engine, size: number): Fft {
  const radices: number[] = [], twiddles: number[] = [];
  // The last pass has no twiddle factors, so the widest radix goes there.
  let rest = size;
  for (const radix of [5, 4, 3, 2]) {
    for (; rest % radix === 0; rest /= radix) radices.unshift(radix);
  }
  let n = size;
  for (const radix of radices) {
    for (let p = 0; p < n / radix; p++) {
      for (let k = 1; k < radix; k++) {
        twiddles.push(Math.cos(2 * Math.PI * p * k / n), -Math.sin(2 * Math.PI * p * k / n));
      }
    }
    n /= radix;
  }
  return engine.record(Fft, {
    size,
    passes: radices.length,
    radices: engine.i32(radices),
    twiddles: engine.f32(twiddles),
  });
}
