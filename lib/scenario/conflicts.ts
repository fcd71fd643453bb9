// Keys that exclude each other or need each other. Only their presence is looked at, so these
// problems show up beside those of the values.

import type { Findings } from "./findings.ts";
import { DURATION_KEYS } from "./overrides.ts";
import { isTable, type Table } from "../input/toml.ts";

export function checkConflicts(values: Table, findings: Findings): void {
  const has = (key: string): boolean =>
    key.split(".").reduce<unknown>((table, part) => (table as Table)?.[part], values) !== undefined;

  const oneOf = (table: string, names: readonly string[]): void => {
    const given = names.map((name) => `${table}.${name}`).filter(has);
    if (given.length === 0) {
      findings.refuse(
        `${table}.${names[0]}`,
        undefined,
        `is missing; give one of ${names.join(", ")}`,
      );
    }
    for (const key of given.slice(1)) {
      const isSet = given.some((one) => findings.overridden.includes(one));
      const cure = `keep one of them${isSet ? " (--set KEY= removes a key)" : ""}`;
      findings.refuse(key, undefined, `conflicts with ${given[0]}; ${cure}`);
    }
  };
  const needs = (key: string, other: string): void => {
    if (has(key) && !has(other)) findings.refuse(key, undefined, `needs ${other}`);
  };

  if (isTable(values.flow)) {
    oneOf("flow", ["frequency", "shear_rate"]);
    needs("flow.strain_amplitude", "flow.frequency");
    if (!has("flow.shear_rate")) needs("flow.frequency", "flow.strain_amplitude");
  }
  (Array.isArray(values.fibers) ? values.fibers : []).forEach((group, at) => {
    if (!isTable(group)) return;
    const table = `fibers.${at}`;
    oneOf(table, ["count", "straight", "file"]);
    needs(`${table}.region`, `${table}.count`);
    for (const name of ["tangents_file", "file_nodes", "file_range"]) {
      needs(`${table}.${name}`, `${table}.file`);
    }
    if ("count" in group && !("region" in group) && !has("domain")) {
      const reason = `random fibers need somewhere to be; give domain.box, or ${table}.region`;
      findings.refuse(`${table}.count`, undefined, reason);
    }
  });
  if (isTable(values.links)) oneOf("links", ["count", "file"]);
  if (isTable(values.time)) {
    oneOf("time", DURATION_KEYS);
    needs("time.cycles", "flow.frequency");
    needs("time.measure_cycles", "flow.frequency");
  }
}
