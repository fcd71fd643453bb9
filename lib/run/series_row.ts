// The columns of series.csv.

import type { StepRecord } from "./types.ts";

/** Where the shear stress stands in a `Stress`. */
export const XY: number = 1;
const [XX, XZ, YX, YY, YZ, ZX, ZY, ZZ] = [0, 2, 3, 4, 5, 6, 7, 8];

/** A row of series.csv, under the names of its columns. */
export interface SeriesRow {
  readonly step: number;
  readonly time: number;
  readonly strain: number;
  readonly stress_xy: number;
  readonly stress_xy_constraint: number;
  readonly stress_xy_bending: number;
  readonly stress_xy_links: number;
  readonly stress_xx: number;
  readonly stress_xz: number;
  readonly stress_yx: number;
  readonly stress_yy: number;
  readonly stress_yz: number;
  readonly stress_zx: number;
  readonly stress_zy: number;
  readonly stress_zz: number;
  readonly gmres_iterations: number;
  /** Zero for a step without GMRES. */
  readonly gmres_residual: number;
  readonly hydro_evaluations: number;
  readonly mean_speed: number;
  readonly max_speed: number;
  readonly inextensibility_error: number;
  readonly chebyshev_tail: number;
}

export type SeriesColumn = keyof SeriesRow;

const COLUMNS: Record<SeriesColumn, (record: StepRecord) => number> = {
  step: (record) => record.step,
  time: (record) => record.time,
  strain: (record) => record.strain,
  stress_xy: (record) => record.stress[XY],
  stress_xy_constraint: (record) => record.constraintStress[XY],
  stress_xy_bending: (record) => record.bendingStress[XY],
  stress_xy_links: (record) => record.linkStress[XY],
  stress_xx: (record) => record.stress[XX],
  stress_xz: (record) => record.stress[XZ],
  stress_yx: (record) => record.stress[YX],
  stress_yy: (record) => record.stress[YY],
  stress_yz: (record) => record.stress[YZ],
  stress_zx: (record) => record.stress[ZX],
  stress_zy: (record) => record.stress[ZY],
  stress_zz: (record) => record.stress[ZZ],
  gmres_iterations: (record) => record.gmresIterations,
  gmres_residual: (record) => record.gmresResiduals.at(-1) ?? 0,
  hydro_evaluations: (record) => record.hydroEvaluations,
  mean_speed: (record) => record.meanSpeed,
  max_speed: (record) => record.maxSpeed,
  inextensibility_error: (record) => record.inextensibilityError,
  chebyshev_tail: (record) => record.chebyshevTail,
};

export const SERIES_COLUMNS = Object.keys(COLUMNS) as readonly SeriesColumn[];

export function seriesRow(record: StepRecord): SeriesRow {
  const entries = SERIES_COLUMNS.map((name) => [name, COLUMNS[name](record)]);
  return Object.fromEntries(entries);
}

/** A line of the file, with every digit. */
export function formatSeriesLine(record: StepRecord): string {
  return `${SERIES_COLUMNS.map((name) => COLUMNS[name](record)).join(",")}\n`;
}
