// What the sweep tests share.

import { Papa } from "../../lib/input/csv_fields.ts";
import { TINY_NETWORK } from "../support/scenarios.ts";
import { tempDir } from "../support/temp.ts";

/** Ten steps of relaxation, then two cycles after the transient. */
export const RELAXED_NETWORK = TINY_NETWORK.replace("end = 2.0", "relax = 0.5\nmeasure_cycles = 2");

/** A temporary folder that holds `network.toml`. */
export function withScenario(text = RELAXED_NETWORK) {
  const temp = tempDir();
  return { ...temp, scenario: temp.write("network.toml", text) };
}

export function parseCsv(text: string) {
  return Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
}

export function resultsOf(folder: string) {
  return parseCsv(Deno.readTextFileSync(`${folder}/results.csv`));
}
