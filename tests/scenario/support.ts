// A small valid scenario to vary, and a way to assert what is refused.

import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { loadScenario } from "../../lib/scenario/load.ts";

export const GROUP = { length: 1.5, radius: 0.002, bending_stiffness: 0.01 };

export const BASE = {
  domain: { box: 2 },
  flow: { frequency: 1, strain_amplitude: 0.1 },
  fibers: [{ ...GROUP, count: 12 }],
  links: { stiffness: 1, rest_length: 0.5, count: 20 },
  time: { step: 0.01, end: 2 },
};

export function loadWith(...set: string[]) {
  return loadScenario(BASE, { set });
}

/** Asserts that the problems are exactly these, in any order. */
export function assertProblems(work: () => unknown, ...expected: RegExp[]) {
  assert.throws(work, (error) => {
    if (!(error instanceof InputError)) throw error;
    for (const pattern of expected) {
      assert.ok(error.problems.some((line) => pattern.test(line)), `${pattern}:\n${error.message}`);
    }
    assert.equal(error.problems.length, expected.length, error.message);
    return true;
  });
}

export function assertClose(actual: ArrayLike<number>, expected: ArrayLike<number>, limit: number) {
  assert.equal(actual.length, expected.length);
  const worst = Math.max(...Array.from(actual, (value, at) => Math.abs(value - expected[at])));
  assert.ok(worst <= limit, `off by ${worst}`);
}
