// Tables of numbers, as people save them. Titles, blank rows, comments, a row of units and unknown
// columns are passed over; anything else that is not a number is refused with its line.

import { InputError } from "../errors.ts";
import { counted } from "../format.ts";
import { filledWidth, hasOpenQuote, lineEnd, MAX_LINE_LENGTH, splitFields } from "./csv_fields.ts";
import { type Columns, findHeader, type Header, knownColumns } from "./csv_header.ts";
import { NumberReader } from "./csv_numbers.ts";
import { MAX_DATA_BYTES } from "../limits.ts";
import { countLinesWithDigits, readTextEnds, readTextFile, type TextEnds } from "./text_file.ts";

/** A row by column name. It is reused from one row to the next. */
export type Row = Readonly<Record<string, number>>;

const MAX_PROBLEMS = 10;

/** A comment or a Markdown fence. A spreadsheet's error cell, such as #N/A, is neither. */
const COMMENT = /^(```| *#(?!DIV\/|N\/A|REF!|VALUE!|NUM!|NAME\?|NULL!|#+[,;\t]))/;
const UNIT = /^\s*(|-|[µμunmc]?m|microns?|index|unit\w*|\(\D*\)|\[\D*\])\s*$/i;

/** Only `forEachRow` holds a large file in memory, so its size can be judged before that. */
export class CsvTable {
  readonly #ends: TextEnds;
  readonly #header: Header;

  constructor(readonly path: string, private readonly columns: Columns) {
    this.#ends = readTextEnds(path, MAX_DATA_BYTES);
    this.#header = findHeader(path, this.#ends.head, columns);
  }

  has(column: string): boolean {
    return this.#header.names.includes(column);
  }

  /** The lines that may be rows, counted without parsing them, and not far past `limit`. */
  countRows(limit: number): number {
    const above = this.#ends.head.slice(0, this.#header.offset).match(/\d[^\r\n]*/g)?.length ?? 0;
    return countLinesWithDigits(this.path, limit + above) - above;
  }

  /** A column's value in the last row, or NaN: a quick look at how large the contents are. */
  lastValue(column: string): number {
    const { offset, separator, names } = this.#header, { head, tail } = this.#ends;
    const record = (tail ?? head.slice(offset)).slice(-MAX_LINE_LENGTH).split(/[\r\n]/)
      .findLast((text) => /\d/.test(text) && !COMMENT.test(text));
    return Number(splitFields(record ?? "", separator)[names.indexOf(column)]);
  }

  /** An `InputError` from `visit` is filed under the row's line, and reading goes on. */
  forEachRow(visit: (row: Row, line: number) => void): void {
    const { names, separator } = this.#header, width = filledWidth(names);
    const used = knownColumns(this.columns).filter((name) => this.has(name)).map((name) => ({
      name,
      at: names.indexOf(name),
      kind: this.columns.whole?.includes(name) ? "whole" as const : "real" as const,
    }));
    const numbers = new NumberReader(), problems: string[] = [], row: Record<string, number> = {};
    let isFirst = true;
    for (const [fields, line] of this.#records()) {
      const filled = filledWidth(fields);
      if (filled === 0 || isFirst && fields.every((field) => UNIT.test(field))) continue;
      isFirst = false;
      try {
        if (filled > width || used.some(({ at }) => at >= fields.length)) {
          throw new InputError(wrongWidth(filled, width, separator));
        }
        for (const { name, at, kind } of used) row[name] = numbers[kind](fields[at], name, line);
        visit(row, line);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const isLast = problems.length + 1 === MAX_PROBLEMS;
        problems.push(this.#at(line, error.message + (isLast ? " (reading stopped here)" : "")));
        if (isLast) break;
      }
    }
    if (problems.length > 0) throw new InputError(problems);
  }

  *#records(): Generator<[fields: string[], line: number]> {
    const { head, tail } = this.#ends, { separator } = this.#header;
    const text = tail === undefined ? head : readTextFile(this.path, MAX_DATA_BYTES).text;
    for (let { offset, line } = this.#header; offset < text.length; offset++, line++) {
      const start = offset, firstLine = line;
      let record = text.slice(start, offset = lineEnd(text, offset));
      if (record === "" || COMMENT.test(record)) continue;
      // A quoted note may run over several lines.
      for (; record.length > MAX_LINE_LENGTH || hasOpenQuote(record, separator); line++) {
        if (record.length > MAX_LINE_LENGTH || offset === text.length) {
          const reason =
            `a quote is never closed, or the row is over ${MAX_LINE_LENGTH} characters`;
          throw new InputError(this.#at(firstLine, reason));
        }
        record = text.slice(start, offset = lineEnd(text, offset + 1));
      }
      yield [splitFields(record, separator), firstLine];
    }
  }

  #at(line: number, reason: string): string {
    return `${this.path}, line ${line}: ${reason}`;
  }
}

function wrongWidth(found: number, expected: number, separator: string): string {
  const cause = separator === "," && found > expected
    ? "; decimal commas need semicolons or tabs between the columns"
    : "";
  return `the row has ${counted(found, "value")}, not ${expected}${cause}`;
}
