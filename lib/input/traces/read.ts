// Files of traced centrelines: tables with an identifier, blocks split by blank lines, and SOAX's.

import { InputError } from "../../errors.ts";
import { counted } from "../../format.ts";
import { CsvTable } from "../csv.ts";
import { boundedRows } from "../fiber_rows.ts";
import { rolesOf, TRACE_COLUMNS } from "./columns.ts";
import { groupRows, type TraceRows } from "./grouping.ts";

export interface Trace {
  /** As a message names it. */
  readonly name: string;
  /** x, y, z of each point, with z = 0 in a flat file. */
  readonly points: Float64Array;
  /** The line of each point. */
  readonly lines: Int32Array;
  /** Whether the file says that it is a loop. */
  readonly isClosed: boolean;
}

/** SOAX puts #1 before an open snake and #0 before a closed one, and its junctions last. */
const SNAKE = /^\s*"?#([01])"?[\s,;]*$/, JUNCTION = /^\s*"?\[.*\]"?[\s,;]*$/;

/** `rowsEach` splits a file in which nothing else does. */
export function readTraces(
  path: string,
  rowsEach: number | undefined,
  warn: (reason: string) => void,
): Trace[] {
  const table = new CsvTable(path, TRACE_COLUMNS), { names, mayBeLabels } = table.header;
  const roles = rolesOf(table.header), capacity = boundedRows(table);
  const labelAt = names.indexOf(roles.identifier ?? roles.candidate ?? "?");
  const points = new Float64Array(3 * capacity), ranks = new Float64Array(capacity);
  const [lines, labels, blanks] = [0, 1, 2].map(() => new Int32Array(capacity));
  const closed = new Uint8Array(capacity), known = new Map<string, number>();
  let count = 0, blank = 0, junctions = 0, isClosed = false;
  const claim = (record: string): boolean => {
    const mark = SNAKE.exec(record)?.[1];
    if (mark) isClosed = mark === "0";
    return mark !== undefined || JUNCTION.test(record) && ++junctions > 0;
  };
  table.forEachRow((row, line, fields) => {
    const label = fields[labelAt]?.trim() ?? "";
    if (roles.identifier && /^(|nan|#?n\/?a)$/i.test(label)) {
      throw new InputError(`${roles.identifier} is empty, so the row belongs to no trace`);
    }
    if (!known.has(label)) known.set(label, known.size);
    points[3 * count] = row.x;
    points[3 * count + 1] = row.y;
    points[3 * count + 2] = row.z ?? 0;
    ranks[count] = roles.order ? row[roles.order] : count;
    labels[count] = known.get(label)!;
    closed[count] = Number(isClosed);
    blanks[count] = blank;
    blank = 0;
    lines[count++] = line;
  }, { warn, claim: roles.isSoax ? claim : undefined, blank: () => void blank++ });

  const first = mayBeLabels && startsWithLabels(path, lines[0], points, warn) ? 1 : 0;
  if (count <= first) throw new InputError(`${path} holds no traces`);
  if (junctions > 0) {
    warn(`${path} lists ${counted(junctions, "junction")}, left out: only [links] joins fibers`);
  }
  const rows: TraceRows = {
    path,
    first,
    count,
    lines,
    labels,
    labelTexts: [...known.keys()],
    blanks,
    ranks,
  };
  const { groups, usesCandidate } = groupRows(rows, roles, rowsEach, warn);
  const shift = usesCandidate && roles.candidate === "x" ? 1 : 0;
  return groups.map(({ name, members }) => {
    const own = new Float64Array(3 * members.length);
    members.forEach((row, i) => {
      for (let d = shift; d < 3; d++) own[3 * i + d - shift] = points[3 * row + d];
    });
    const lines = members.map((row) => rows.lines[row]);
    return { name, points: own, lines, isClosed: closed[members[0]] === 1 };
  });
}

/** A first row 0, 1, 2 is a point if it leads into the next ones. */
function startsWithLabels(
  path: string,
  line: number,
  points: Float64Array,
  warn: (reason: string) => void,
): boolean {
  const [first, second] = [0, 3].map((at) =>
    Math.hypot(...[0, 1, 2].map((d) => points[at + 3 + d] - points[at + d]))
  );
  const isLabels = first > 2 * second;
  const [taken, other] = isLabels ? ["labels of the columns", "a point"] : ["a point", "labels"];
  warn(
    `${path}, line ${line} is taken for ${taken}, not for ${other}; a header x, y, z settles it`,
  );
  return isLabels;
}
