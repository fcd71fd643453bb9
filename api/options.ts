// The options that the API's functions share, and the checks on what callers pass.

import { availableParallelism } from "node:os";
import { InputError } from "../lib/errors.ts";
import type { BackendChooser } from "../lib/run/backend_choice.ts";
import { backendChooser } from "./choose_backend.ts";

export const MAX_THREADS = 256;
const BACKENDS = ["auto", "cpu", "gpu"] as const;

export interface ComputeOptions {
  /** "auto", the default, takes a hardware GPU if there is one and the work is large. */
  readonly backend?: "auto" | "cpu" | "gpu";
  /** All cores by default. The number never changes a result. */
  readonly threads?: number;
}

/** A value's name, the value, whether it is allowed, and what is. */
export type Check = readonly [name: string, value: unknown, isAllowed: boolean, allowed: string];

export function refuseUnless(checks: readonly Check[]): void {
  const problems = checks.filter(([, , isAllowed]) => !isAllowed).map(([name, value, , allowed]) =>
    `${name} is ${
      Deno.inspect(value, { iterableLimit: 3, breakLength: Infinity })
    }; it must be ${allowed}`
  );
  if (problems.length > 0) throw new InputError(problems);
}

export function positive(name: string, value: number): Check {
  return [name, value, Number.isFinite(value) && value > 0, "a finite number above 0"];
}

/** `length`, if given, is the number of numbers. */
export function triples(name: string, values: ArrayLike<number>, length?: number): Check {
  const isAllowed = values?.length % 3 === 0 && values.length === (length ?? values.length) &&
    Array.prototype.every.call(values, Number.isFinite);
  return [
    name,
    values,
    isAllowed,
    `a flat list of ${length ?? "all"} finite numbers, x, y, z for each point`,
  ];
}

export function computeWith(
  { backend = "auto", threads = Math.min(MAX_THREADS, availableParallelism()) }: ComputeOptions,
): { backend: BackendChooser; threads: number } {
  refuseUnless([
    ["backend", backend, BACKENDS.includes(backend), `one of ${BACKENDS.join(", ")}`],
    [
      "threads",
      threads,
      Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS,
      `a whole number from 1 to ${MAX_THREADS}`,
    ],
  ]);
  return { backend: backendChooser(backend), threads };
}
