// Whatever moduli come without an error or a warning must be passive, free of the units, and the
// same by all three methods.

import assert from "node:assert/strict";
import { sample } from "./cases.ts";
import { linear, settled, stepped } from "./outcome.ts";

const CASES = 6;
const SCHEMES = ["semi-implicit", "implicit"];
/** Shares of |G*|. Implicit steps may be off by 1% in the rate of strain, and 0.2% in the stress. */
const ACROSS_UNITS = 2e-3, ACROSS_METHODS = 0.015;
/** A rod that lies along an axis has next to no modulus, and its second order in the strain shows. */
const NEGLIGIBLE = 1e-4;

const compared = { units: 0, schemes: 0, linear: 0 };
/** Cases that stop or warn in one set of units only. Rounding may tip one that is on a threshold. */
let verdictsChanged = 0;

function assertAgree(property, a, b, share) {
  if (!a || !b) return;
  compared[property]++;
  const size = Math.hypot(a.elastic, a.viscous);
  const floor = property === "units" ? 0 : NEGLIGIBLE;
  assert(
    Math.hypot(a.elastic - b.elastic, a.viscous - b.viscous) <= share * Math.max(size, floor),
    `${property}: ${JSON.stringify(a)} against ${JSON.stringify(b)}`,
  );
}

async function checkCase(one, scheme) {
  const unsettled = await stepped(one, "semi-implicit");
  assert(!(unsettled?.viscous < 0), `G″ = ${unsettled?.viscous} before any rest`);
  const shapes = await settled(one);
  if (!shapes) return;
  const spectrum = await linear(one, shapes), moduli = {};
  for (const name of SCHEMES) moduli[name] = await stepped(one, name, shapes);
  for (const found of [...spectrum, ...Object.values(moduli)]) {
    if (found) assert(found.viscous >= 0 && Number.isFinite(found.elastic), JSON.stringify(found));
  }

  const rescaled = await linear(one, shapes, one.units);
  spectrum.forEach((point, at) => assertAgree("units", point, rescaled[at], ACROSS_UNITS));
  const again = await stepped(one, scheme, shapes, one.units);
  if (!again !== !moduli[scheme]) verdictsChanged++;
  assertAgree("units", moduli[scheme], again, ACROSS_UNITS);

  // The paper's scheme extrapolates forces by half a step, which errs by 3 (ω Δt)² / 8.
  const withLag = ACROSS_METHODS + 3 / 8 * (2 * Math.PI / one.stepsPerCycle) ** 2;
  assertAgree("schemes", moduli.implicit, moduli["semi-implicit"], withLag);
  assertAgree("linear", spectrum[1], moduli["semi-implicit"], withLag);
  assertAgree("linear", spectrum[1], moduli.implicit, ACROSS_METHODS);
}

Deno.test("moduli are passive, free of units, and the same by every method", async (t) => {
  const cases = sample(CASES);
  for (const [at, one] of cases.entries()) {
    await t.step(JSON.stringify(one), () => checkCase(one, SCHEMES[at % 2]));
  }
  assert(verdictsChanged <= cases.length / 20, `the units changed ${verdictsChanged} verdicts`);
  // Stopping and warning always would pass all the rest.
  for (const [property, count] of Object.entries(compared)) {
    assert(count >= cases.length / 4, `only ${count} comparisons of ${property}`);
  }
});
