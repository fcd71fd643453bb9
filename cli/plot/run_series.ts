// Some columns of a run's rows, thinned for plotting. A column that the run lacks has no points.

import type { SeriesRow } from "../../lib/run/series_row.ts";
import { ThinnedSeries } from "./thin.ts";

/** What only some kinds of run have. `step_size` is the mean of a row's substeps. */
const OPTIONAL =
  /^(step_size|substeps|\w+_iterations|(permanent_)?links(_.+)?|single_ends.*|.*bundle.*)$/;
const SPECIES_PREFIX = "links_";

export class RunSeries {
  /** The last row, with its `step_size` if its step was implicit. */
  latest?: SeriesRow;
  readonly #columns: readonly string[];
  readonly #capacity: number;
  readonly #step: number;
  #series?: ThinnedSeries<string>;

  /** It keeps `columns`, and those of implicit steps and of living networks. */
  constructor(columns: readonly string[], capacity: number, step: number) {
    this.#columns = columns;
    this.#capacity = capacity;
    this.#step = step;
  }

  get count(): number {
    return this.#series?.count ?? 0;
  }

  add(row: SeriesRow): void {
    this.latest = row.substeps ? { step_size: this.#step / row.substeps, ...row } : row;
    this.#series ??= new ThinnedSeries(
      Object.keys(this.latest).filter((name) =>
        this.#columns.includes(name) || OPTIONAL.test(name)
      ),
      this.#capacity,
    );
    this.#series.add(row.time, this.latest);
  }

  has(column: string): boolean {
    return this.latest?.[column] !== undefined;
  }

  curve(column: string): { x: number[]; y: number[] } {
    return this.has(column) ? this.#series!.curve(column) : { x: [], y: [] };
  }

  /** The names of the species of linkers. */
  species(): string[] {
    return Object.keys(this.latest ?? {}).filter((name) => name.startsWith(SPECIES_PREFIX))
      .map((name) => name.slice(SPECIES_PREFIX.length));
  }
}
