import assert from "node:assert/strict";
import { assertProblems, loadWith } from "./support.ts";

const warnings = (...set) => loadWith(...set).warnings.join("\n");
const IMPLICIT = "time.scheme=implicit";

Deno.test("a tiny relax_step is only the first one to try, where steps adapt", () => {
  const rest = ["time.relax=1e4", "time.relax_step=1e-9"];
  assert.equal(warnings(IMPLICIT, ...rest), "");
  assertProblems(() => loadWith(...rest), /time.relax = 10000: takes 1e13 steps/);
});

Deno.test("a rest that is rounded up says so", () => {
  assert.match(warnings("time.relax=0.25", "time.relax_step=0.1"), /the rest lasts 0.3;/);
  assert.equal(warnings("time.relax=0.3", "time.relax_step=0.1"), "");
  assert.equal(warnings(IMPLICIT, "time.relax=0.25", "time.relax_step=0.1"), "");
});

Deno.test("fibers that fall all through the rest are named", () => {
  const gravity = "fibers.0.force_density=[0, 0, -1]";
  assert.match(warnings(gravity, "time.relax=1"), /never come to rest.*time\.relax/);
  assert.equal(warnings(gravity), "");
});

Deno.test("relax_speed without a rest is named under [spectrum] too", () => {
  const spectrum = ["flow=", "time=", "spectrum.frequencies=[1]", "time.relax_speed=0.1"];
  assert.match(warnings(...spectrum), /relax_speed = 0.1: has no effect/);
});

Deno.test("a loose accuracy is named where it is used", () => {
  assert.match(warnings(IMPLICIT, "time.accuracy=0.1"), /time.accuracy = 0.1: is so loose/);
  assert.equal(warnings(IMPLICIT, "time.accuracy=0.01") + warnings("time.accuracy=0.1"), "");
});

Deno.test("a default transient of very many cycles is named", () => {
  const fast = [IMPLICIT, "time.step=", "flow.frequency=1e5", "time.measure_cycles=2"];
  assert.match(warnings(...fast), /discard_cycles.*the transient takes 100.?000 cycles/);
  assert.equal(warnings(...fast, "rheology.discard_cycles=2"), "");
});

Deno.test("an implicit step that strains too little to resolve, or for ever, is named", () => {
  const steady = [IMPLICIT, "flow={shear_rate=1}"];
  assert.match(warnings(...steady, "time.step=1e-14", "time.end=1e-13"), /rounding spoils/);
  assert.match(warnings(IMPLICIT, "flow.strain_amplitude=1e-13"), /rounding spoils/);
  assert.match(warnings(...steady, "time.step=1e6", "time.end=1e6"), /may take very long/);
  assert.equal(warnings(...steady, "time.step=20", "time.end=20"), "");
});

Deno.test("relax_speed is named where fibers turn over", () => {
  const rest = ["time.relax=1", "time.relax_speed=0.1"];
  assert.match(warnings(...rest, "fibers.0.lifetime=5"), /relax_speed.*living network/);
  assert.equal(warnings(...rest), "");
});

Deno.test("frequencies whose powers would overflow are refused", () => {
  const work = () => loadWith("flow=", "time=", "spectrum.frequencies=[1e-300, 1e300]");
  assertProblems(work, /frequencies.*must lie between 1e-30 and 1e30/);
});
