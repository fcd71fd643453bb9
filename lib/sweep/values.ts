// Varied values as people read them. They are user text, and are not yet escaped.

import { inlineToml } from "../input/toml.ts";
import type { Value, Values } from "./types.ts";

/** TOML, but a string has no quotes. */
export function formatValue(value: Value): string {
  return typeof value === "string" ? value : inlineToml(value);
}

/** "flow.frequency=0.1, seed=2" */
export function formatValues(values: Values): string {
  return Object.entries(values).map(([key, value]) => `${key}=${formatValue(value)}`).join(", ");
}
