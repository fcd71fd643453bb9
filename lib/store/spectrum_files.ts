// spectrum.csv and relaxation_modulus.csv. Both follow from the checkpoint, or from the summary, and
// are never read back.

import { join } from "node:path";
import { exists, writeAtomically } from "../files.ts";
import { spectrumOf } from "../rheology/spectrum.ts";
import { SPECTRUM_COLUMNS, type SpectrumPoint } from "../rheology/spectrum_point.ts";
import { FILES } from "./files.ts";

function table<Row>(columns: readonly (keyof Row)[], rows: readonly Row[]): string {
  return [columns, ...rows.map((row) => columns.map((name) => row[name]))]
    .map((cells) => `${cells.join(",")}\n`).join("");
}

export function writeSpectrum(directory: string, points: readonly SpectrumPoint[]): void {
  writeAtomically(join(directory, FILES.spectrum), table(SPECTRUM_COLUMNS, points));
}

/** Writes whichever of the two has been deleted. */
export function restoreSpectrumFiles(directory: string, points: readonly SpectrumPoint[]): void {
  if (!exists(join(directory, FILES.spectrum))) writeSpectrum(directory, points);
  if (!exists(join(directory, FILES.relaxationModulus))) writeRelaxationModulus(directory, points);
}

export function writeRelaxationModulus(directory: string, points: readonly SpectrumPoint[]): void {
  const text = table(["time", "modulus"], spectrumOf(points).relaxation_modulus);
  writeAtomically(join(directory, FILES.relaxationModulus), text);
}
