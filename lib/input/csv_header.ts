// Finds where a table starts in a text, what separates its columns, and what they are called. The
// header is the last line that names the required columns before the first row of numbers.

import { InputError } from "../errors.ts";
import { filledWidth, lineEnd, MAX_LINE_LENGTH, splitFields } from "./csv_fields.ts";
import { isNumber } from "./csv_numbers.ts";
import { shown } from "./toml.ts";

export interface Columns {
  readonly required: readonly string[];
  /** Sets of columns that are present together or not at all. */
  readonly optional?: readonly (readonly string[])[];
  readonly whole?: readonly string[];
  readonly aliases?: Readonly<Record<string, string>>;
  /** Whether a file of just the required columns, in order, may go without a header. */
  readonly headerless?: boolean;
}

export interface Header {
  readonly separator: string;
  readonly names: readonly string[];
  /** Where the rows start: an offset into the text, and its line number. */
  readonly offset: number;
  readonly line: number;
}

const SEPARATORS = [",", ";", "\t", "|", " "];
const SEARCHED_LINES = 1000;

export function findHeader(path: string, text: string, columns: Columns): Header {
  const header = search(path, text, columns), { names } = header;
  const refusal = (reason: string): InputError =>
    new InputError(`${path}, line ${header.line - 1}: ${reason}`);
  for (const set of columns.optional ?? []) {
    const given = set.filter((name) => names.includes(name)).length;
    if (given % set.length > 0) throw refusal(`give all of the columns ${set.join(", ")}, or none`);
  }
  const twice = knownColumns(columns).find((name) => names.indexOf(name) < names.lastIndexOf(name));
  if (twice) throw refusal(`there are two columns for ${twice}`);
  return header;
}

export function knownColumns({ required, optional = [] }: Columns): string[] {
  return [required, ...optional].flat();
}

function search(path: string, text: string, columns: Columns): Header {
  const { required, aliases = {}, headerless } = columns, known = knownColumns(columns);
  let found: Header | undefined, closest = { line: 0, missing: required };
  for (let offset = 0, line = 1; line <= SEARCHED_LINES && offset < text.length; line++) {
    const end = lineEnd(text, offset);
    const record = text.slice(offset, Math.min(end, offset + MAX_LINE_LENGTH));
    // A title such as "columns are x y z" reads as a header, but one that plain rows do not fit.
    const isCertain = found?.names.every((name) => name === "" || known.includes(name));
    for (const separator of headerless && !isCertain ? SEPARATORS : []) {
      const fields = splitFields(record, separator);
      if (filledWidth(fields) !== required.length) continue;
      if (fields.slice(0, required.length).every(isNumber)) {
        return { separator, names: required, offset, line };
      }
    }
    if (found && splitFields(record, found.separator).filter(isNumber).length >= required.length) {
      break;
    }
    for (const separator of SEPARATORS) {
      const names = columnNames(record, separator)
        .map((name) => Object.hasOwn(aliases, name) ? aliases[name] : name);
      const missing = required.filter((name) => !names.includes(name));
      if (missing.length < closest.missing.length) closest = { line, missing };
      if (missing.length > 0 || isCertain && record.startsWith("#")) continue;
      found = { separator, names, offset: end + 1, line: line + 1 };
      break;
    }
    offset = end + 1;
  }
  if (found) return found;
  const { line, missing } = closest;
  if (line) throw new InputError(`${path}, line ${line}: the header lacks ${missing.join(", ")}`);
  const start = text.slice(0, MAX_LINE_LENGTH).trim().split("\n")[0];
  throw new InputError(
    `${path} ${start ? `starts with ${shown(start)}` : "is empty"}; it needs a header with the ` +
      `columns ${required.join(", ")}${headerless ? ", or rows of just those numbers" : ""}`,
  );
}

/** "Fiber A", "fiber-a" and "s_a (µm)" name the columns fiber_a and s_a. NumPy puts a # first. */
function columnNames(record: string, separator: string): string[] {
  const bare = record.replace(/^ *#/, "").replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return splitFields(bare, separator).map((field) =>
    field.toLowerCase().replace(/["']/g, "").trim().replace(/[\s-]+/g, "_")
  );
}
