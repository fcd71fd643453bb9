// How a checkpoint holds a spectrum that is under way, beside the stepper's state.

import {
  SPECTRUM_COLUMNS,
  type SpectrumPoint,
  type SpectrumStatus,
} from "../rheology/spectrum_point.ts";
import type { StepperState } from "../solver/system/step_types.ts";
import type { Doubts } from "./spectrum_validity.ts";

/** A status is stored as its place in this list. */
const STATUSES: readonly SpectrumStatus[] = ["ok", "drifting", "unstable", "unconverged"];
/** Sets its entries apart from the stepper's. */
const PREFIX = "spectrum.";

export interface ScanState {
  readonly points: readonly SpectrumPoint[];
  readonly doubts: Doubts;
  /** The solutions that the next frequency starts from. */
  readonly kept: StepperState["arrays"];
}

export function withScan({ arrays, scalars }: StepperState, scan: ScanState): StepperState {
  const points = Float64Array.from(
    scan.points.flatMap((point) =>
      SPECTRUM_COLUMNS.map((name) =>
        name === "status" ? STATUSES.indexOf(point.status) : point[name]
      )
    ),
  );
  return {
    arrays: { ...arrays, ...prefixed({ ...scan.kept, points }) },
    scalars: { ...scalars, ...prefixed({ ...scan.doubts }) },
  };
}

export function scanIn({ arrays, scalars }: StepperState): ScanState {
  const { points: rows, ...kept } = unprefixed(arrays), { length } = SPECTRUM_COLUMNS;
  const { growth, distance, stress } = unprefixed(scalars);
  const points = Array.from(
    { length: rows.length / length },
    (_, row) =>
      Object.fromEntries(SPECTRUM_COLUMNS.map((name, column) => {
        const value = rows[length * row + column];
        return [name, name === "status" ? STATUSES[value] : value];
      })) as unknown as SpectrumPoint,
  );
  return { points, doubts: { growth, distance, stress }, kept };
}

function prefixed<T>(own: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(own).map(([name, value]) => [PREFIX + name, value]));
}

function unprefixed<T>(all: Readonly<Record<string, T>>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, value]) =>
      name.startsWith(PREFIX) ? [[name.slice(PREFIX.length), value]] : []
    ),
  );
}
