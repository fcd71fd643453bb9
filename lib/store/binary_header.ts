// How frames and checkpoints begin: one line of JSON, padded with spaces to a multiple of 8 bytes.
// Little-endian 64-bit floats follow it.

import { InputError } from "../errors.ts";
import { readAt } from "../files.ts";
import { parseStored, type StoredFormat } from "../stored_format.ts";

export const FLOAT_BYTES: number = Float64Array.BYTES_PER_ELEMENT;
const NEWLINE = 10;
const FIRST_READ_BYTES = 2 ** 12, MAX_HEADER_BYTES = 2 ** 24;

export function encodeHeader(header: StoredFormat): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(header));
  const length = Math.ceil((json.length + 1) / FLOAT_BYTES) * FLOAT_BYTES;
  const line = new Uint8Array(length).fill(" ".charCodeAt(0));
  line.set(json);
  line[length - 1] = NEWLINE;
  return line;
}

export function readHeader<T>(
  file: Deno.FsFile,
  known: StoredFormat,
  path: string,
): { header: T; bytes: number } {
  for (let size = FIRST_READ_BYTES; size <= MAX_HEADER_BYTES; size *= 8) {
    const start = readAt(file, 0, size), bytes = start.indexOf(NEWLINE) + 1;
    if (bytes === 0) continue;
    const text = new TextDecoder().decode(start.subarray(0, bytes));
    return { header: parseStored<T>(text, known, path), bytes };
  }
  throw new InputError(`${path} is damaged: it has no header`);
}

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

export function readFloats(file: Deno.FsFile, offset: number, count: number): Float64Array {
  const bytes = readAt(file, offset, count * FLOAT_BYTES);
  if (bytes.length < count * FLOAT_BYTES) throw new Error("it ends too early");
  return new Float64Array(bytes.buffer);
}
