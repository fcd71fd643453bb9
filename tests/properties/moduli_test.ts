// Whatever moduli come without an error or a warning must be passive, free of the units, and the
// same by all three methods.

import assert from "node:assert/strict";
import { sample } from "./cases.ts";
import { linear, settled, stepped } from "./outcome.ts";

const CASES = 8;
const SCHEMES = ["semi-implicit", "implicit"];
/** Shares of |G*|. At the fewest steps that pass without a warning, a scheme is off by up to 2.5%. */
const ACROSS_UNITS = 2e-3, ACROSS_METHODS = 0.03;
/** A rod that lies along an axis has next to no modulus, and its second order in the strain shows. */
const NEGLIGIBLE = 1e-4;

const compared = { units: 0, schemes: 0, linear: 0 };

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
  assert.equal(!again, !moduli[scheme], "the units decide whether the run stops or warns");
  assertAgree("units", moduli[scheme], again, ACROSS_UNITS);

  assertAgree("schemes", moduli.implicit, moduli["semi-implicit"], ACROSS_METHODS);
  for (const name of SCHEMES) assertAgree("linear", spectrum[1], moduli[name], ACROSS_METHODS);
}

Deno.test("moduli are passive, free of units, and the same by every method", async (t) => {
  const cases = sample(CASES);
  for (const [at, one] of cases.entries()) {
    await t.step(JSON.stringify(one), () => checkCase(one, SCHEMES[at % 2]));
  }
  // Stopping and warning always would pass all the rest.
  for (const [property, count] of Object.entries(compared)) {
    assert(count >= cases.length / 4, `only ${count} comparisons of ${property}`);
  }
});
