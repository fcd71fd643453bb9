// Scenarios on their way back to disk, and scenarios that go on from where another one ended.

import { extname } from "node:path";
import type { LoadedScenario } from "./load.ts";
import { fileKeys } from "./resolve.ts";
import { type Scenario, scenarioSchema } from "./schema.ts";
import { inlineToml, isTable, type Table } from "../input/toml.ts";

/** Every value, to every digit: loading the text gives the same scenario. */
export function scenarioToToml(scenario: Scenario): string {
  const lines = Object.keys(scenarioSchema.shape).flatMap((name) => {
    const value = (scenario as Table)[name];
    if (Array.isArray(value)) return value.flatMap((table) => ["", `[[${name}]]`, ...pairs(table)]);
    return isTable(value) ? ["", `[${name}]`, ...pairs(value)] : pairs({ [name]: value });
  });
  return `${lines.join("\n")}\n`;
}

function pairs(table: Table): string[] {
  return Object.entries(table).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (!Array.isArray(value) || !isTable(value[0])) return [`${key} = ${inlineToml(value)}`];
    return [`${key} = [`, ...value.map((entry) => `  ${inlineToml(entry)},`), "]"];
  });
}

export interface InputCopy {
  readonly from: string;
  /** A plain file name, which no output of a run has. */
  readonly name: string;
}

/** The scenario as it reads once its input files are copied beside it, and those copies. */
export function withLocalInputs(original: Scenario): { scenario: Scenario; copies: InputCopy[] } {
  const scenario = structuredClone(original), copies: InputCopy[] = [];
  for (const { table, name, key } of fileKeys(scenario)) {
    const from = table[name] as string;
    let copy = copies.find((known) => known.from === from);
    if (!copy) {
      const stem = key.replace(/[._]file$/, "").replaceAll(".", "-");
      copy = {
        from,
        name: `input-${stem}${extname(from).toLowerCase() === ".csv" ? ".csv" : ".txt"}`,
      };
      copies.push(copy);
    }
    table[name] = copy.name;
  }
  return { scenario, copies };
}

export interface FinalState {
  /** Paths of a run's fibers.csv and links.csv. */
  readonly fibersFile: string;
  readonly linksFile: string;
  /** The whole strain at which the run ended. */
  readonly strain: number;
}

/** The same scenario, but starting without `relax` from the state that a run of its fibers left. */
export function startingFrom(
  { scenario, model }: Pick<LoadedScenario, "scenario" | "model">,
  { fibersFile, linksFile, strain }: FinalState,
): Scenario {
  const { relax_speed: _, ...time } = scenario.time;
  const next: Scenario = { ...scenario, time: { ...time, relax: 0 } };
  let first = 0;
  next.fibers = scenario.fibers.map(
    ({ length, radius, bending_stiffness, taper, force_density }, at) => {
      const file_range = [first, (first += model.groups[at].count) - 1] as const;
      return {
        length,
        radius,
        bending_stiffness,
        taper,
        force_density,
        file: fibersFile,
        file_range,
      };
    },
  );
  if (scenario.domain) next.domain = { ...scenario.domain, initial_strain: strain };
  if (scenario.links && model.links) {
    const { count: _, ...links } = scenario.links;
    next.links = { ...links, file: linksFile };
  }
  return next;
}
