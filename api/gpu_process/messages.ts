// What fibril and its GPU process say to each other. A message is a mark, its length, and a value in
// V8's format. The mark lets a reader pass over what a driver prints in between.

import { Buffer } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import type { Setup } from "../../gpu/setup.ts";
import type { Integers } from "../../gpu/sum.ts";

/** The argument that makes `fibril` a GPU process. */
export const GPU_PROCESS_FLAG: string = "--gpu-process";

const MARK = Buffer.from("\0fibril\0");
const HEAD_BYTES = MARK.length + 4;

export type Request =
  | { readonly call: "find" | "open" | "stopEarlyReads" | "peakBytes" }
  | { readonly call: "startSum"; readonly sum: number; readonly setup: Setup }
  | { readonly call: "load"; readonly sum: number; readonly shapes: Integers; strain: number }
  | { readonly call: "evaluate"; readonly sum: number; readonly input: Integers }
  | { readonly call: "close"; readonly sum: number };

/** Each request gets one, in order. */
export interface Reply {
  readonly value?: unknown;
  readonly error?: string;
  readonly isLost?: boolean;
}

export function encode(message: Request | Reply): Uint8Array {
  const body = serialize(message), length = Buffer.alloc(4);
  length.writeUInt32LE(body.length);
  return Buffer.concat([MARK, length, body]);
}

/** Ends with the stream, and drops a message that was cut short. */
export async function* decode<T>(stream: AsyncIterable<Uint8Array>): AsyncGenerator<T> {
  let chunks: Uint8Array[] = [], held = 0, needed = HEAD_BYTES;
  for await (const chunk of stream) {
    chunks.push(chunk);
    held += chunk.length;
    while (held >= needed) {
      let bytes = Buffer.concat(chunks);
      const start = bytes.indexOf(MARK);
      bytes = bytes.subarray(start < 0 ? 1 - MARK.length : start);
      needed = HEAD_BYTES + (bytes.length < HEAD_BYTES ? 0 : bytes.readUInt32LE(MARK.length));
      if (bytes.length >= needed) {
        yield deserialize(bytes.subarray(HEAD_BYTES, needed));
        bytes = bytes.subarray(needed);
        needed = HEAD_BYTES;
      }
      chunks = [bytes];
      held = bytes.length;
    }
  }
}
