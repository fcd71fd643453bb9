// The one file that knows the TOML library.

import { parse, stringify, TomlError } from "npm:smol-toml@1.9.1";

export type Table = Record<string, unknown>;

/** Text that is not TOML. Lines count from 1. */
export class TomlSyntaxError extends Error {
  constructor(reason: string, readonly line: number) {
    super(reason);
  }
}

export function parseToml(text: string): Table {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw new TomlSyntaxError(reason, error.line);
  }
}

/** A value on one line, as it stands after `key = `. Numbers keep every digit. */
export function inlineToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineToml).join(", ")}]`;
  if (isTable(value)) {
    const pairs = Object.entries(value).map(([key, entry]) => `${key} = ${inlineToml(entry)}`);
    return `{ ${pairs.join(", ")} }`;
  }
  if (typeof value === "string") return stringify({ value }).slice("value = ".length).trimEnd();
  // TOML would read a large whole number as an integer that does not fit.
  const isHuge = Number.isInteger(value) && !Number.isSafeInteger(value);
  return isHuge ? (value as number).toExponential() : String(value);
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    !(value instanceof Date);
}

const MAX_SHOWN_LENGTH = 60;

/** A value as a message quotes it. */
export function shown(value: unknown): string {
  const text = inlineToml(value);
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}
