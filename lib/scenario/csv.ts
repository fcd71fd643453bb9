// Tables of numbers, as people save them. The separator is the one under which a line reads as the
// header; titles above that line, blank rows, comments and unknown columns are passed over.

// @ts-types="npm:@types/papaparse@5.5.3"
import Papa from "npm:papaparse@5.7.2";
import { InputError } from "../errors.ts";
import { isNumber, NumberReader } from "./csv_numbers.ts";
import { shown } from "./findings.ts";
import { MAX_DATA_BYTES } from "./limits.ts";
import { readTextFile } from "./text_file.ts";

export { Papa };

export interface Columns {
  readonly required: readonly string[];
  /** Sets of columns that are present together or not at all. */
  readonly optional?: readonly (readonly string[])[];
  readonly whole?: readonly string[];
  readonly aliases?: Readonly<Record<string, string>>;
  /** Whether a file of just the required columns, in order, may go without a header. */
  readonly headerless?: boolean;
}

/** A row by column name. It is reused from one row to the next. */
export type Row = Readonly<Record<string, number>>;

const SEPARATORS = [",", ";", "\t", "|", " "];
const HEADER_SEARCH_LINES = 200;
const MAX_LINE_LENGTH = 100_000;
const MAX_PROBLEMS = 10;

export class CsvTable {
  readonly #text: string;
  readonly #columns: Columns;
  #separator = ",";
  #header: readonly string[] = [];
  /** Where the rows start: an offset into the text, and its line number. */
  #offset = 0;
  #line = 1;

  constructor(readonly path: string, columns: Columns) {
    this.#text = readTextFile(path, MAX_DATA_BYTES).text;
    this.#columns = columns;
    this.#findHeader();
    const partial = columns.optional?.find((set) =>
      new Set(set.map((name) => this.has(name))).size > 1
    );
    if (partial) {
      throw this.#error(this.#line - 1, `give all of the columns ${partial.join(", ")}, or none`);
    }
    const twice = this.#used().find(([name, at]) => this.#header.indexOf(name) !== at);
    if (twice) throw this.#error(this.#line - 1, `there are two columns for ${twice[0]}`);
  }

  has(column: string): boolean {
    return this.#header.includes(column);
  }

  /** The lines that may be rows, counted without parsing them, and no further than `limit` + 1. */
  countRows(limit: number): number {
    const row = /^[^#\d\n]*\d[^\n]*/gm;
    row.lastIndex = this.#offset;
    let count = 0;
    while (count <= limit && row.test(this.#text)) count++;
    return count;
  }

  /** A column's value in the last row, or NaN: a quick look at how large the contents are. */
  lastValue(column: string): number {
    const tail = this.#text.slice(Math.max(this.#offset, this.#text.length - MAX_LINE_LENGTH));
    const line = tail.split("\n").findLast((text) => /^[^#]*\d/.test(text)) ?? "";
    return Number(split(line, this.#separator)[this.#header.indexOf(column)]);
  }

  /** An `InputError` from `visit` is filed under the row's line, and reading goes on. */
  forEachRow(visit: (row: Row, line: number) => void): void {
    const numbers = new NumberReader(), problems: string[] = [], row: Record<string, number> = {};
    const used = this.#used(), whole = used.map(([name]) => this.#columns.whole?.includes(name));
    const width = this.#header.findLastIndex(Boolean) + 1;
    this.#forEachRecord((fields, line) => {
      try {
        const filled = fields.findLastIndex((field) => field.trim() !== "") + 1;
        if (filled === 0 || fields[0].trimStart().startsWith("#")) return true;
        if (filled > width || fields.length < width && used.some(([, at]) => at >= filled)) {
          throw new InputError(wrongWidth(filled, width, this.#separator));
        }
        used.forEach(([name, at], k) => {
          row[name] = numbers[whole[k] ? "whole" : "real"](fields[at], name, line);
        });
        visit(row, line);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problems.push(...error.problems.map((reason) => this.#error(line, reason).message));
      }
      return problems.length < MAX_PROBLEMS;
    });
    if (problems.length >= MAX_PROBLEMS) problems.push(`${this.path} was not read any further`);
    if (problems.length > 0) throw new InputError(problems);
  }

  /** Splits the rows into fields, for as long as `visit` returns true. */
  #forEachRecord(visit: (fields: string[], line: number) => boolean): void {
    const text = this.#text;
    for (let start = this.#offset, line = this.#line; start < text.length;) {
      let end = lineEnd(text, start), lines = 1;
      let record = text.slice(start, end);
      // A quoted note may run over several lines.
      while (record.length <= MAX_LINE_LENGTH && hasOpenQuote(record, this.#separator)) {
        if (end === text.length) throw this.#error(line, "a quote is never closed");
        end = lineEnd(text, end + 1);
        record = text.slice(start, end);
        lines++;
      }
      if (record.length > MAX_LINE_LENGTH) {
        throw this.#error(
          line,
          `the row is over ${MAX_LINE_LENGTH} characters, or a quote is open`,
        );
      }
      if (record !== "" && !visit(split(record, this.#separator), line)) return;
      start = end + 1;
      line += lines;
    }
  }

  #findHeader(): void {
    const { required, aliases = {}, headerless } = this.#columns;
    let closest = { line: 0, missing: required };
    for (; this.#line <= HEADER_SEARCH_LINES && this.#offset < this.#text.length; this.#line++) {
      const end = lineEnd(this.#text, this.#offset);
      const text = this.#text.slice(this.#offset, Math.min(end, this.#offset + MAX_LINE_LENGTH));
      for (this.#separator of SEPARATORS) {
        const fields = split(text, this.#separator);
        const filled = fields.slice(0, fields.findLastIndex((field) => field.trim() !== "") + 1);
        if (headerless && filled.length === required.length && filled.every(isNumber)) {
          this.#header = required;
          return;
        }
        this.#header = fields.map(columnName).map((name) =>
          Object.hasOwn(aliases, name) ? aliases[name] : name
        );
        if (this.#separator === " " && this.#header[0] === "") this.#header = this.#header.slice(1);
        const missing = required.filter((name) => !this.has(name));
        if (missing.length < closest.missing.length) closest = { line: this.#line, missing };
        if (missing.length > 0) continue;
        this.#offset = end + 1;
        this.#line++;
        return;
      }
      this.#offset = end + 1;
    }
    if (closest.line) {
      throw this.#error(closest.line, `the header has no column ${closest.missing.join(", ")}`);
    }
    const start = this.#text.slice(0, MAX_LINE_LENGTH).trim().split("\n")[0];
    throw new InputError(
      `${this.path} ${
        start ? `starts with ${shown(start)}` : "is empty"
      }; it needs a header with ` +
        `the columns ${required.join(", ")}${headerless ? ", or rows of just those numbers" : ""}`,
    );
  }

  /** The known columns of the header, with their places. */
  #used(): [name: string, at: number][] {
    const known = [this.#columns.required, ...this.#columns.optional ?? []].flat();
    return this.#header.flatMap((name, at) => known.includes(name) ? [[name, at]] : []);
  }

  #error(line: number, reason: string): InputError {
    return new InputError(`${this.path}, line ${line}: ${reason}`);
  }
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

function split(record: string, separator: string): string[] {
  const text = separator === " " ? record.trim().replace(/\s+/g, " ") : record;
  return text.includes('"') ? parseQuoted(text, separator).data[0] ?? [] : text.split(separator);
}

function hasOpenQuote(record: string, separator: string): boolean {
  return record.includes('"') && !record.startsWith("#") &&
    parseQuoted(record, separator).errors.some(({ code }) => code === "MissingQuotes");
}

function parseQuoted(record: string, separator: string): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(record, { delimiter: separator, newline: "\n" });
}

/** "Fiber A", "# fiber-a" and "s_a (µm)" name the columns fiber_a and s_a. */
function columnName(field: string): string {
  return field.toLowerCase().replace(/[([].*|["'#]/g, "").trim().replace(/[\s-]+/g, "_");
}

function wrongWidth(found: number, expected: number, separator: string): string {
  const cause = separator === "," && found > expected
    ? "; decimal commas need semicolons or tabs between the columns"
    : "";
  return `the row has ${found} values, not ${expected}${cause}`;
}
