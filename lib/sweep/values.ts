// Varied values as text.

import type { Value, Values } from "./types.ts";

/** As TOML, which `--set` reads back to the same value. */
export function valueToToml(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number") return numberToToml(value);
  if (typeof value === "boolean") return String(value);
  if (Array.isArray(value)) return `[${value.map(valueToToml).join(", ")}]`;
  const pairs = Object.entries(value).map(([key, item]) =>
    `${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)} = ${valueToToml(item)}`
  );
  return `{ ${pairs.join(", ")} }`;
}

/** For people: TOML, but a string has no quotes. It is user text, and is not yet escaped. */
export function formatValue(value: Value): string {
  return typeof value === "string" ? value : valueToToml(value);
}

/** "flow.frequency=0.1, seed=2". It is user text, and is not yet escaped. */
export function formatValues(values: Values): string {
  return Object.entries(values).map(([key, value]) => `${key}=${formatValue(value)}`).join(", ");
}

function numberToToml(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "inf").toLowerCase();
  // TOML would read a long row of digits as an integer, and refuse it.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}
