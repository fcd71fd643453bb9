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

export function formatToml(table: Table): string {
  return stringify(table);
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) &&
    !(value instanceof Date);
}
