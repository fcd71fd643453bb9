// What a case gives: its moduli in its own units, or nothing if fibril stops or casts doubt on them.

import { computeSpectrum, InputError, RunError } from "../../mod.ts";
import { run } from "../implicit/support.ts";
import { modulusUnit, OWN_UNITS, scenarioOf } from "./cases.ts";

/** In periods. It is long enough for most cases to settle. */
const REST = 1000;

/** Any other error is a crash, and fails the test. */
function unlessStopped(work) {
  return work.catch((error) => {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
  });
}

function startOf({ positions, tangents }, { length }) {
  return { positions: positions.map((x) => x * length), tangents };
}

/** The shapes after a rest, in the case's own units. */
export function settled(one) {
  const { spectrum: _, ...scenario } = scenarioOf(one, "spectrum");
  return unlessStopped(run({ ...scenario, time: { scheme: "implicit", relax: REST, end: 0 } }));
}

export async function stepped(one, scheme, shapes, units = OWN_UNITS) {
  const options = { start: shapes && startOf(shapes, units) }, unit = modulusUnit(one, units);
  const result = await unlessStopped(run(scenarioOf(one, scheme, units), options));
  if (!result || result.warnings.length > 0) return undefined;
  return { elastic: result.moduli.elastic / unit, viscous: result.moduli.viscous / unit };
}

/** By rising frequency. That of the flow is in the middle. */
export async function linear(one, shapes, units = OWN_UNITS) {
  const options = { backend: "cpu", threads: 1, start: startOf(shapes, units) };
  const { points } = await computeSpectrum(scenarioOf(one, "spectrum", units), options);
  const unit = modulusUnit(one, units);
  return points.map(({ status, elastic, viscous }) =>
    status === "ok" ? { elastic: elastic / unit, viscous: viscous / unit } : undefined
  );
}
