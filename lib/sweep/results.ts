// results.csv: a row for each point. It is derived from the run folders, and is never read back.

import { join } from "node:path";
import { writeAtomically } from "../files.ts";
import { printable } from "../printable.ts";
import { Papa } from "../input/csv_fields.ts";
import { SWEEP_FILES } from "./layout.ts";
import { readSweep } from "./read_sweep.ts";
import type { PointState, SweepState } from "./types.ts";
import { formatValue } from "./values.ts";

type Cell = string | number | undefined;

/** The start of a cell, also for a spreadsheet that splits at semicolons, before a formula's sign. */
const BEFORE_FORMULA = /(^|;)(?=[\s"]*[=+\-@])/g;

const COLUMNS: Readonly<Record<string, (point: PointState) => Cell>> = {
  status: (point) => point.status,
  elastic: ({ moduli }) => moduli?.elastic,
  viscous: ({ moduli }) => moduli?.viscous,
  elastic_links: ({ moduli }) => moduli?.linksElastic,
  viscous_links: ({ moduli }) => moduli?.linksViscous,
  elastic_links_share: ({ moduli }) => moduli && share(moduli.linksElastic, moduli.elastic),
  viscous_links_share: ({ moduli }) => moduli && share(moduli.linksViscous, moduli.viscous),
  elastic_spread: ({ moduli }) => moduli?.elasticSpread,
  viscous_spread: ({ moduli }) => moduli?.viscousSpread,
  third_harmonic: ({ moduli }) => moduli?.thirdHarmonic,
  cycles: ({ moduli }) => moduli?.cycles,
  step: (point) => point.scenario.time.step,
  folder: (point) => point.name,
  started_from: (point) => point.startedFrom,
  error: (point) => point.error?.replace(/\s*\n\s*/g, " "),
  elastic_standard_error: ({ moduli }) => moduli?.elasticError,
  viscous_standard_error: ({ moduli }) => moduli?.viscousError,
  elastic_detrended: ({ moduli }) => moduli?.elasticDetrended,
  viscous_detrended: ({ moduli }) => moduli?.viscousDetrended,
  drifting: ({ moduli }) => moduli?.drifting?.toString(),
};

export function formatResults({ keys, points }: Pick<SweepState, "keys" | "points">): string {
  const rows = points.map((point): Cell[] => [
    ...keys.map((key) => point.values[key]).map((value) =>
      typeof value === "number" ? value : formatValue(value)
    ),
    ...Object.values(COLUMNS).map((column) => column(point)),
  ]);
  const table = [[...keys, ...Object.keys(COLUMNS)], ...rows].map((row) => row.map(harmless));
  return `${Papa.unparse(table, { newline: "\n" })}\n`;
}

/**
 * Any number of processes may call this at once, on a file system without locks too. Each looks
 * again after it has written, so whoever writes last leaves nothing out.
 */
export function updateResults(folder: string): void {
  const path = join(folder, SWEEP_FILES.results);
  const partial = join(folder, `.${SWEEP_FILES.results}.${crypto.randomUUID()}`);
  for (let written = "", text; (text = formatResults(readSweep(folder))) !== written;) {
    writeAtomically(path, written = text, { partial });
  }
}

function share(part: number, whole: number): number | undefined {
  return whole === 0 ? undefined : part / whole;
}

function harmless(cell: Cell): Cell {
  return typeof cell === "string" ? printable(cell).replace(BEFORE_FORMULA, "$1'") : cell;
}
