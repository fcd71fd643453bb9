import assert from "node:assert/strict";
import { findAdapter, openGpu } from "../../gpu/mod.ts";
import { cpuBackend } from "../../lib/hydro/cpu_backend.ts";
import { evaluateOnce } from "../../lib/hydro/evaluate.ts";

const found = await findAdapter();
export const adapter = found.adapter;
if (!adapter && Deno.env.get("FIBRIL_REQUIRE_GPU")) {
  throw new Error(`GPU tests are required, but ${found.cause}`);
}

/** Skipped, by name, where there is no adapter. */
export function gpuTest(name, body) {
  Deno.test(adapter ? `gpu: ${name}` : `gpu: ${name} (SKIPPED: ${found.cause})`, {
    ignore: !adapter,
  }, async () => await body((await openGpu(found)).factory));
}

export function onBothBackends(name, body) {
  Deno.test(`cpu: ${name}`, () => body(cpuBackend));
  gpuTest(name, body);
}

export function problemOf(lengths, keys = {}) {
  const { nodes = 16 } = keys;
  return {
    lengths: Float64Array.from(lengths),
    nodes,
    sphereRadius: 1e-4 * lengths[0],
    dragCoefficients: new Float64Array(nodes * lengths.length).fill(13),
    finitePart: true,
    maxStrain: Infinity,
    tolerance: 1e-3,
    ...keys,
  };
}

export function evaluate(backend, problem, state, threads = 1) {
  return evaluateOnce(problem, { strain: 0, ...state }, { threads, backend });
}

export const norm = (values) => Math.sqrt(values.reduce((sum, x) => sum + x * x, 0));

export function assertWithin(found, expected, tolerance, label = "") {
  const error = norm(Array.from(found, (x, at) => x - expected[at])) / norm(expected);
  assert(error <= tolerance, `${label} error ${error} exceeds ${tolerance}`);
}

/** Computes a slow truth once for both backends. */
export function once(compute) {
  let value;
  return () => value ??= compute();
}
