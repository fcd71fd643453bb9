// What a line looks like before the table's form is known: a row of values, or names of columns.

import { filledWidth, splitFields } from "./csv_fields.ts";
import { isValue } from "./csv_numbers.ts";

export const SEPARATORS: readonly string[] = [",", ";", "\t", "|", " "];

export interface Split {
  readonly separator: string;
  readonly fields: readonly string[];
}

/** The line under the separator that best makes it a row, if most of its fields are then values. */
export function asRow(record: string): Split | undefined {
  let best: Split | undefined, bestShare = 0.5;
  for (const separator of SEPARATORS) {
    const fields = filledFields(record, separator);
    const share = fields.filter(isValue).length / fields.filter((field) => field.trim()).length;
    if (share > bestShare || best && share === bestShare && fields.length > best.fields.length) {
      [best, bestShare] = [{ separator, fields }, share];
    }
  }
  return best;
}

export function filledFields(record: string, separator: string): string[] {
  const fields = splitFields(record, separator);
  return fields.slice(0, filledWidth(fields));
}

/** "Fiber A", "fiber-a" and "s_a (µm)" name the columns fiber_a and s_a. NumPy puts a # first. */
export function columnNames(record: string, separator: string): string[] {
  const bare = record.replace(/^ *[#%!]/, "").replace(/\([^()]*\)|\[[^[\]]*\]/g, "");
  return filledFields(bare, separator).map((field) =>
    field.toLowerCase().replace(/["']/g, "").trim().replace(/[\s-]+/g, "_")
  );
}

/**
 * The line as the labels of unnamed columns: pandas' 0, 1, 2, R's V1, V2, V3 or MATLAB's Var1, Var2,
 * Var3, perhaps after an empty one for the rows' own labels.
 */
export function asLabels(record: string): Split | undefined {
  for (const separator of SEPARATORS) {
    const fields = columnNames(record, separator), labels = fields.slice(fields[0] === "" ? 1 : 0);
    const stem = labels[0] === "0" ? "" : /^([a-z_.]+)1$/.exec(labels[0] ?? "")?.[1];
    if (stem === undefined || labels.length < 2) continue;
    if (labels.every((label, at) => label === `${stem}${stem ? at + 1 : at}`)) {
      return { separator, fields };
    }
  }
}

/** Whether rows start with labels that the header has no name for, as R's write.table saves them. */
export function hasRowLabels(
  records: readonly string[],
  separator: string,
  width: number,
): boolean {
  const rows = records.map((record) => filledFields(record, separator));
  if (rows.length === 0 || rows.some((fields) => fields.length !== width + 1)) return false;
  if (records.every((record) => /^\s*"[^"]*"[^"]*$/.test(record))) return true;
  const first = rows[0][0].trim();
  return rows.length > 2 && /^[01]$/.test(first) &&
    rows.every((fields, at) => fields[0].trim() === String(Number(first) + at));
}
