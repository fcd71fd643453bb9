// Where slender body theory, or the grid on a fiber, stops being a model of what the user wrote.

import { dragCoefficients } from "../fiber/local_drag.ts";
import { formatNumber } from "../format.ts";
import { hasFinitePart, hasInterFiber } from "../model.ts";
import { isTable, type Table } from "../input/toml.ts";
import { keyRules } from "./key_rules.ts";
import type { Findings } from "./findings.ts";
import type { FiberGroupScenario, Scenario } from "./schema.ts";

/** Bounds on ε = radius / length. The theory's error grows like ε² log ε. */
const MAX_SLENDERNESS = 0.1;
const ADVISED_SLENDERNESS = 0.02;

type Settings = Pick<Scenario, "fluid" | "numerics" | "domain">;

/** Looks at what the user wrote. */
export function checkFiberConflicts(values: Table, findings: Findings): void {
  const { has, oneOf, needs } = keyRules(values, findings);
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
}

export function checkFiberGroups(
  groups: readonly FiberGroupScenario[],
  settings: Settings,
  findings: Findings,
): void {
  const { hydrodynamics } = settings.fluid;
  groups.forEach((group, at) => {
    const key = `fibers.${at}`;
    checkSlenderness(group, `${key}.radius`, settings, findings);
    if (!hasInterFiber(hydrodynamics)) return;
    if (group.radius !== groups[0].radius) {
      const reason =
        `differs from fibers.0.radius = ${groups[0].radius}; with "${hydrodynamics}" ` +
        'hydrodynamics all groups must have one radius ("local" and "intra-fiber" allow several)';
      findings.refuse(`${key}.radius`, group.radius, reason);
    }
    const side = Math.min(...[settings.domain?.box ?? Infinity].flat());
    if (group.length > side) {
      const reason = `is longer than the box (${side}), so a fiber can run into its own image`;
      findings.warn(`${key}.length`, group.length, reason);
    }
  });
}

function checkSlenderness(
  group: FiberGroupScenario,
  key: string,
  { fluid, numerics: { nodes } }: Settings,
  findings: Findings,
): void {
  const slenderness = group.radius / group.length;
  const ratio = `radius / length is ${formatNumber(slenderness)}`;
  if (slenderness > MAX_SLENDERNESS) {
    const reason = `${ratio}, too thick for slender body theory; the limit is ${MAX_SLENDERNESS}`;
    return findings.refuse(key, group.radius, reason);
  }
  // The local mobility is c − 1 along the fiber and c + 1 across it, up to positive factors.
  if (Math.min(...dragCoefficients(group, nodes)) <= 1) {
    const reason = `${ratio}, which makes the drag negative at the ends; raise taper`;
    return findings.refuse(key, group.radius, reason);
  }
  // The finite part takes 2 (1 + 1/2 + … + 1/k) from c for a force of Legendre degree k.
  let margin = -2 * Math.log(slenderness);
  if (hasFinitePart(fluid.hydrodynamics)) { for (let k = 1; k < nodes; k++) margin -= 2 / k; }
  const tooFine = (doubt: string): string =>
    `${ratio}, too thick for ${nodes} nodes: the finite part ${doubt} the mobility of the finest ` +
    'modes negative; use fewer nodes, or "local" or "inter-fiber" hydrodynamics';
  if (margin <= -1) findings.refuse(key, group.radius, tooFine("makes"));
  else if (margin <= 1) findings.warn(key, group.radius, tooFine("may make"));
  else if (slenderness > ADVISED_SLENDERNESS) {
    findings.warn(
      key,
      group.radius,
      `${ratio}; slender body theory is rough above ${ADVISED_SLENDERNESS}`,
    );
  }
}
