// Writing to the standard streams. A closed pipe or a terminal that hung up is not an error: the
// work goes on unseen.

import { printable } from "../lib/printable.ts";

const encoder = new TextEncoder();

/** Writes the text as it is, escape codes included. */
export function write(stream: Pick<typeof Deno.stdout, "writeSync">, text: string): void {
  let bytes = encoder.encode(text);
  try {
    while (bytes.length > 0) bytes = bytes.subarray(stream.writeSync(bytes));
  } catch {
    // Nobody is listening.
  }
}

function writeLines(stream: Pick<typeof Deno.stdout, "writeSync">, text: string): void {
  write(stream, text.split("\n").map((line) => `${printable(line)}\n`).join(""));
}

/** Prints lines to standard output, without control characters. */
export function print(text: string = ""): void {
  writeLines(Deno.stdout, text);
}

export function printWarning(text: string): void {
  writeLines(Deno.stderr, `warning: ${text}`);
}

export function printError(text: string): void {
  writeLines(Deno.stderr, `error: ${text}`);
}
