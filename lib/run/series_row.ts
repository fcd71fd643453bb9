// The columns of series.csv.

import type { Structure } from "../kinetics/types.ts";
import type { Scenario } from "../scenario/schema.ts";
import { isLiving } from "../scenario/timing.ts";
import type { StepRecord } from "./types.ts";

/** Where the shear stress stands in a `Stress`. */
export const XY: number = 1;
const [XX, XZ, YX, YY, YZ, ZX, ZY, ZZ] = [0, 2, 3, 4, 5, 6, 7, 8];

type Columns = Readonly<Record<string, (record: StepRecord) => number>>;

const COLUMNS = {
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
  /** Zero for a step without GMRES. */
  gmres_residual: (record) => record.gmresResiduals.at(-1) ?? 0,
  hydro_evaluations: (record) => record.hydroEvaluations,
  mean_speed: (record) => record.meanSpeed,
  max_speed: (record) => record.maxSpeed,
  inextensibility_error: (record) => record.inextensibilityError,
  chebyshev_tail: (record) => record.chebyshevTail,
} satisfies Columns;

const IMPLICIT_COLUMNS: Columns = {
  substeps: ({ implicit }) => implicit!.substeps,
  newton_iterations: ({ implicit }) => implicit!.newtonIterations,
  krylov_iterations: ({ implicit }) => implicit!.krylovIterations,
};

/** The columns of a living network. */
export function structureColumns(
  { links, linkers = [] }: Scenario,
): [name: string, of: (structure: Structure) => number][] {
  const total = (counts: readonly number[]): number => counts.reduce((sum, n) => sum + n, 0);
  const columns: Record<string, (structure: Structure) => number> = {
    links: (structure) => total(structure.links),
    single_ends: (structure) => total(structure.singleEnds),
    bundles: (structure) => structure.bundles,
    bundled_share: (structure) => structure.bundledShare,
    bundle_order: (structure) => structure.bundleOrder,
    largest_bundle: (structure) => structure.largestBundle,
    replaced_fibers: (structure) => structure.replacedFibers,
  };
  if (links) columns.permanent_links = (structure) => structure.permanentLinks;
  linkers.forEach(({ name }, at) => {
    columns[`links_${name}`] = (structure) => structure.links[at];
    columns[`single_ends_${name}`] = (structure) => structure.singleEnds[at];
  });
  return Object.entries(columns);
}

/** The columns that every run has. */
export type SeriesColumn = keyof typeof COLUMNS;
export const SERIES_COLUMNS = Object.keys(COLUMNS) as readonly SeriesColumn[];

/** Values under the names of the columns, with those that only some kinds of run have. */
export type ByColumn<Value> = Record<SeriesColumn, Value> & Record<string, Value>;
export type SeriesRow = Readonly<ByColumn<number>>;

/** The columns of one run, in their order. */
export class SeriesLayout {
  readonly #columns: Columns;

  constructor(scenario: Scenario) {
    const living = isLiving(scenario) ? structureColumns(scenario) : [];
    this.#columns = {
      ...COLUMNS,
      ...scenario.time.scheme === "implicit" && IMPLICIT_COLUMNS,
      ...Object.fromEntries(
        living.map(([name, of]) => [name, ({ structure }: StepRecord) => of(structure!)]),
      ),
    };
  }

  get header(): string {
    return `${Object.keys(this.#columns).join(",")}\n`;
  }

  row(record: StepRecord): SeriesRow {
    const entries = Object.entries(this.#columns).map(([name, of]) => [name, of(record)]);
    return Object.fromEntries(entries);
  }

  /** A line of the file, with every digit. */
  line(record: StepRecord): string {
    return `${Object.values(this.#columns).map((of) => of(record)).join(",")}\n`;
  }
}
