// The one place where a user's file becomes text, whatever saved it.

import { statSync } from "node:fs";
import { InputError } from "../errors.ts";

export interface TextFile {
  /** Without a byte-order mark, and with "\n" between lines. */
  readonly text: string;
  /** The file is not Unicode, so what is not ASCII in it was read as Windows-1252. */
  readonly isLegacy: boolean;
}

const SNIFFED_BYTES = 1024;

/** Refuses a file that is missing or too large, without reading it. */
export function checkFile(path: string, maxBytes: number): void {
  const stats = reading(path, () => statSync(path));
  if (!stats.isFile()) {
    throw new InputError(`${path} is ${stats.isDirectory() ? "a folder, " : ""}not a regular file`);
  }
  if (stats.size > maxBytes) {
    throw new InputError(
      `${path} is too large: ${stats.size} bytes, and the limit is ${maxBytes / 2 ** 20} MiB`,
    );
  }
}

export function readTextFile(path: string, maxBytes: number): TextFile {
  checkFile(path, maxBytes);
  const bytes = reading(path, () => Deno.readFileSync(path));
  const encoding = unicodeEncoding(bytes.subarray(0, SNIFFED_BYTES));
  let text: string, isLegacy = false;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    text = new TextDecoder("windows-1252").decode(bytes.subarray(hasMark ? 3 : 0));
    isLegacy = true;
  }
  if (text.includes("\0")) {
    throw new InputError(
      `${path} is not a text file in UTF-8, UTF-16 or a one-byte code page; ` +
        "if it is a workbook or an archive, save its contents as text",
    );
  }
  // Old DOS programs end a file with Ctrl-Z, and saving twice can leave a second mark.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.startsWith("\ufeff")) text = text.slice(1);
  return { text: text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text, isLegacy };
}

/** By the byte-order mark, or else by where the zero bytes of ASCII characters fall. */
function unicodeEncoding(head: Uint8Array): string {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : "utf-8";
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isMissing = code === "ENOENT" || code === "ENOTDIR";
    throw new InputError(isMissing ? `no such file: ${path}` : `cannot read ${path}: ${message}`);
  }
}
