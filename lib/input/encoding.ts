// From bytes to text. Unicode is recognised; a code page can only be guessed, and the guess is kept.

import { MAX_SCENARIO_BYTES } from "../limits.ts";

export interface Decoded {
  readonly text: string;
  /** Present if some lines are not Unicode. */
  readonly guess?: CodePageGuess;
}

export interface CodePageGuess {
  /** Counted from 1. */
  readonly lines: readonly number[];
  /** What they were read as. */
  readonly codePage: string;
  /** Others that fit their bytes, if these do not look like a Western language. */
  readonly others: readonly string[];
}

const SNIFFED_BYTES = 1024;
const NEWLINE = 0x0a;
const WESTERN = "Windows-1252";
const OTHERS = ["Shift-JIS", "EUC-JP", "GBK", "Big5", "EUC-KR", "Windows-1251"];

export function isUtf32(bytes: Uint8Array): boolean {
  return ["255,254,0,0", "0,0,254,255"].includes(bytes.subarray(0, 4).join());
}

/** By the byte-order mark, or else by where the zero bytes of ASCII characters fall. */
export function unicodeEncoding(bytes: Uint8Array): string {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : "utf-8";
}

export function decode(bytes: Uint8Array): Decoded {
  const encoding = unicodeEncoding(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  // Large files are tables of numbers, which read the same in every code page.
  const isLegacy = bytes.length <= MAX_SCENARIO_BYTES && encoding === "utf-8" &&
    text.includes("\ufffd");
  return isLegacy ? decodeLegacy(bytes) : { text };
}

/** Line by line, so that one stray byte does not garble a file that is otherwise UTF-8. */
function decodeLegacy(bytes: Uint8Array): Decoded {
  const raw: Uint8Array[] = [], utf8 = new TextDecoder();
  for (let start = 0; start < bytes.length; start += raw.at(-1)!.length) {
    raw.push(bytes.subarray(start, bytes.indexOf(NEWLINE, start) + 1 || bytes.length));
  }
  const texts = raw.map((line) => utf8.decode(line));
  const lines = texts.flatMap((text, at) => text.includes("\ufffd") ? [at + 1] : []);
  const guess = { lines, ...guessCodePage(lines.map((line) => raw[line - 1])) };
  const legacy = new TextDecoder(guess.codePage);
  for (const line of lines) texts[line - 1] = legacy.decode(raw[line - 1]);
  return { text: texts.join(""), guess };
}

/**
 * A title is too short for statistics. Kana and common kanji in Shift-JIS start with bytes that are
 * rare punctuation in the West, and Western words have few accents in a row.
 */
function guessCodePage(lines: readonly Uint8Array[]): Omit<CodePageGuess, "lines"> {
  const fits = (codePage: string): boolean => {
    const decoder = new TextDecoder(codePage);
    return lines.every((line) => !/[\ufffd\p{Co}]/u.test(decoder.decode(line)));
  };
  const has = (pattern: RegExp): boolean =>
    lines.some((line) =>
      pattern.test(Array.from(line, (byte) => String.fromCharCode(byte)).join(""))
    );
  const japanese = /(?<![\w\x80-\xff])[\x81-\x98][\x40-\xfc]|[\x81-\x90][\x40-\xfc][\x81-\x98]/;
  if (has(japanese) && fits("Shift-JIS")) return { codePage: "Shift-JIS", others: [] };
  return {
    codePage: WESTERN,
    others: has(/[\x80-\xff]{3}|[\x80-\xff]\\/) ? OTHERS.filter(fits) : [],
  };
}
