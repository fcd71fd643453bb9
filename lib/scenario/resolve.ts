// From what the user wrote to a scenario with every value filled in. No data file is read here.

import { resolve } from "node:path";
import { checkFile } from "../input/text_file.ts";
import { isTable, type Table } from "../input/toml.ts";
import { MAX_DATA_BYTES, MAX_TITLE_LENGTH } from "../limits.ts";
import { printable } from "../printable.ts";
import { checkConflicts } from "./conflicts.ts";
import { warnOfPinnedDefaults, withDefaults } from "./defaults.ts";
import { checkFiberGroups } from "./fiber_rules.ts";
import type { Findings } from "./findings.ts";
import { knownKeys, ROOT } from "./keys.ts";
import { checkLinkWidth } from "./link_rules.ts";
import { checkLinkers } from "./linker_rules.ts";
import { applyOverrides } from "./overrides.ts";
import { checkRelaxation } from "./relax_rules.ts";
import type { Scenario } from "./schema.ts";
import type { Source } from "./source.ts";
import { checkFrequencies } from "./spectrum_rules.ts";
import { checkAccuracy } from "./step_rules.ts";
import { checkTimes } from "./time_rules.ts";
import { parseValues } from "./values.ts";

/** As much of the scenario as can be used. It is whole if `source.findings` refused nothing. */
export function draftScenario(
  source: Source,
  { set = [], fitStep = false }: { set?: readonly string[]; fitStep?: boolean },
): Partial<Scenario> {
  const { findings } = source;
  const values = knownKeys(source.values, ROOT, findings) as Table;
  applyOverrides(values, set, findings);
  checkConflicts(values, findings);
  locateFiles(values, source);
  const parsed = parseValues(values, findings);
  if (values.time === undefined && !values.spectrum && findings.sound("time", "spectrum")) {
    findings.refuse("time", undefined, "is missing; give a table with step and end, or [spectrum]");
  }
  warnOfPinnedDefaults(parsed, findings);
  const draft = withDefaults(parsed, fitStep);
  draft.title &&= printable(draft.title).slice(0, MAX_TITLE_LENGTH);
  checkRules(draft, findings);
  return draft;
}

/** The keys that name files, in the tables that hold them. */
export function fileKeys(scenario: object): { table: Table; name: string; key: string }[] {
  const tables = ["fibers", "links", "linkers"].flatMap((name) => {
    const value = (scenario as Table)[name];
    return Array.isArray(value) ? value.map((one, at) => [`${name}.${at}`, one]) : [[name, value]];
  });
  return tables.flatMap(([prefix, table]) =>
    ["file", "tangents_file", "traces"]
      .filter((name) => isTable(table) && typeof table[name] === "string" && table[name] !== "")
      .map((name) => ({ table, name, key: `${prefix}.${name}` }))
  );
}

/** Makes paths absolute, in place, and refuses those that lead to no usable file. */
function locateFiles(values: Table, { directory, findings }: Source): void {
  for (const { table, name, key } of fileKeys(values)) {
    const written = table[name] as string;
    const path = table[name] = resolve(directory, written);
    findings.attempt(key, written, () => checkFile(path, MAX_DATA_BYTES));
  }
}

/** The rules that span keys, each as far as its keys are sound. */
function checkRules(draft: Partial<Scenario>, findings: Findings): void {
  const { fluid, domain, flow, spectrum, fibers, links, linkers, numerics } = draft;
  const { time, rheology, output } = draft;
  if (fluid && numerics && findings.sound("numerics.nodes")) {
    if (fibers && findings.sound("fluid.hydrodynamics")) {
      checkFiberGroups(fibers, { fluid, numerics, domain }, findings);
    }
    if (links) checkLinkWidth("links.width", links.width, numerics.nodes, findings);
    linkers?.forEach(({ width }, at) =>
      checkLinkWidth(`linkers.${at}.width`, width, numerics.nodes, findings)
    );
  }
  if (linkers && findings.sound("linkers")) checkLinkers(linkers, domain, findings);
  if (time && findings.sound("time")) {
    checkAccuracy(time, findings);
    checkRelaxation({ time, fibers, linkers }, findings);
  }
  if (spectrum) checkFrequencies(spectrum.frequencies, findings);
  else if (time && rheology && output && findings.sound("time", "flow", "rheology")) {
    checkTimes({ time, flow, rheology, output }, findings);
  }
}
