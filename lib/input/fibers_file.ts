// Fibers in files: fibers.csv, and the plain three columns of the paper's own program.

import { InputError } from "../errors.ts";
import { type Configuration, fiberLengths, type Model } from "../model.ts";
import { CsvTable } from "./csv.ts";
import type { Columns } from "./csv_header.ts";
import { MAX_FIBERS, MAX_FILE_NODES, MAX_FILE_ROWS, MIN_FILE_NODES } from "../limits.ts";

const INDEX = ["fiber", "node"], POSITION = ["x", "y", "z"], TANGENT = ["tx", "ty", "tz"];

const FIBER_COLUMNS: Columns = {
  required: POSITION,
  optional: [INDEX, TANGENT, ["length"], ["strain"]],
  whole: INDEX,
  aliases: { fibre: "fiber", t_x: "tx", t_y: "ty", t_z: "tz" },
  headerless: true,
};

const TANGENT_COLUMNS: Columns = {
  required: TANGENT,
  aliases: { x: "tx", y: "ty", z: "tz" },
  headerless: true,
};

export interface FibersRequest {
  readonly file: string;
  readonly tangentsFile?: string;
  /** Rows a fiber, for a file that has no columns `fiber` and `node`. */
  readonly plainNodes?: number;
  /** Is told of at least this many fibers before they are parsed, and may throw. */
  readonly admit?: (count: number) => void;
  readonly warn?: (reason: string) => void;
}

/** The numbers in a file, as they stand. */
export interface FibersFile {
  readonly count: number;
  readonly nodes: number;
  readonly positions: Float64Array;
  readonly tangents?: Float64Array;
  /** The column `length` at each node. */
  readonly lengths?: Float64Array;
  /** The strain of the cell that the fibers were saved in. */
  readonly strain?: number;
  /** The number of the file's first fiber: 0 or 1. */
  readonly firstFiber: number;
  /** The line of each node. */
  readonly lines: Int32Array;
}

/** With their `origin`, also the lengths where they vary, and the strain of a sheared cell. */
export function formatFibersCsv(
  { positions, tangents }: Configuration,
  nodes: number,
  origin?: { readonly model: Model; readonly strain: number },
): string {
  const model = origin?.model;
  const lengths = model?.groups.some((group) => group.lengths) ? fiberLengths(model) : undefined;
  const strain = model?.box && model.maxStrain > 0 ? `,${origin!.strain}` : "";
  const lines = [
    [...INDEX, ...POSITION, ...TANGENT].join() + (lengths ? ",length" : "") + (strain && ",strain"),
  ];
  for (let row = 0; 3 * row < positions.length; row++) {
    const vector = (field: Float64Array): string => field.subarray(3 * row, 3 * row + 3).join();
    const fiber = Math.floor(row / nodes), more = (lengths ? `,${lengths[fiber]}` : "") + strain;
    lines.push(`${fiber},${row % nodes},${vector(positions)},${vector(tangents)}${more}`);
  }
  return `${lines.join("\n")}\n`;
}

export function readFibersFile(request: FibersRequest): FibersFile {
  const { file, tangentsFile, plainNodes, admit } = request;
  const table = new CsvTable(file, FIBER_COLUMNS);
  const isIndexed = table.has("fiber");
  if (!isIndexed && !plainNodes) throw new InputError(`${file} has no columns fiber and node`);
  if (tangentsFile && (isIndexed || table.has("tx"))) {
    throw new InputError(
      `tangents_file goes with a plain file of three columns, which ${file} is not`,
    );
  }
  const rows = boundedRows(table);
  const expected = isIndexed ? table.lastValue("fiber") + 1 : Math.floor(rows / plainNodes!);
  if (expected > MAX_FIBERS) {
    throw new InputError(
      `${file} goes up to fiber ${expected - 1}; the limit is ${MAX_FIBERS} fibers`,
    );
  }
  if (expected > 0) admit?.(expected);
  const read = readRows(table, rows);
  if (read.lines.length === 0) throw new InputError(`${file} holds no fibers`);
  return isIndexed ? byIndex(file, read) : inOrder(request, read);
}

interface Rows extends Omit<FibersFile, "count" | "nodes" | "firstFiber"> {
  /** Fiber and node, row after row. */
  readonly indices: Int32Array;
}

function boundedRows(table: CsvTable): number {
  const rows = table.countRows(MAX_FILE_ROWS);
  if (rows <= MAX_FILE_ROWS) return rows;
  throw new InputError(`${table.path} has more rows than the limit of ${MAX_FILE_ROWS}`);
}

function readRows(table: CsvTable, capacity: number): Rows {
  const lines = new Int32Array(capacity), indices = new Int32Array(2 * capacity);
  const positions = new Float64Array(3 * capacity);
  const tangents = table.has("tx") ? new Float64Array(3 * capacity) : undefined;
  const lengths = table.has("length") ? new Float64Array(capacity) : undefined;
  let count = 0, strain: number | undefined;
  table.forEachRow((row, line) => {
    if (row.fiber < 0 || row.fiber >= MAX_FIBERS) {
      throw new InputError(`fiber = ${row.fiber} must be from 0 to ${MAX_FIBERS - 1}`);
    }
    if (row.node < 0 || row.node >= MAX_FILE_NODES) {
      throw new InputError(`node = ${row.node} must be from 0 to ${MAX_FILE_NODES - 1}`);
    }
    indices[2 * count] = row.fiber;
    indices[2 * count + 1] = row.node;
    for (let d = 0; d < 3; d++) {
      positions[3 * count + d] = row[POSITION[d]];
      if (tangents) tangents[3 * count + d] = row[TANGENT[d]];
    }
    if (lengths) lengths[count] = row.length;
    strain ??= row.strain;
    lines[count++] = line;
  });
  return {
    lines: lines.subarray(0, count),
    indices: indices.subarray(0, 2 * count),
    positions: positions.subarray(0, 3 * count),
    tangents: tangents?.subarray(0, 3 * count),
    lengths: lengths?.subarray(0, count),
    strain,
  };
}

/** Rows may come in any order, but each node of each fiber must come once. */
function byIndex(file: string, rows: Rows): FibersFile {
  const { lines, indices, positions, tangents, lengths, strain } = rows;
  const largest = (column: number): number =>
    indices.reduce((most, index, at) => at % 2 === column ? Math.max(most, index) : most, 0);
  const count = largest(0) + 1, nodes = Math.max(MIN_FILE_NODES, largest(1) + 1);
  const place = (row: number): number => indices[2 * row] * nodes + indices[2 * row + 1];
  const name = (at: number): string => `node ${at % nodes} of fiber ${Math.floor(at / nodes)}`;
  const order = lines.map((_, row) => row).sort((a, b) => place(a) - place(b) || a - b);
  for (let at = 0; at < Math.max(order.length, count * nodes); at++) {
    const found = at < order.length ? place(order[at]) : Infinity;
    if (found < at) {
      const [first, again] = [lines[order[at - 1]], lines[order[at]]];
      throw new InputError(`${file}, line ${again}: ${name(found)} is also on line ${first}`);
    }
    if (found > at) {
      throw new InputError(
        `${file}, near line ${lines[order[Math.min(at, order.length - 1)]]}: ${name(at)} is ` +
          `missing; fibers and nodes count from 0, and every fiber needs nodes 0 to ${nodes - 1}`,
      );
    }
  }
  const sorted = (field: Float64Array): Float64Array =>
    field.map((_, at) => field[3 * order[Math.floor(at / 3)] + at % 3]);
  return {
    count,
    nodes,
    positions: sorted(positions),
    tangents: tangents && sorted(tangents),
    lengths: lengths?.map((_, at) => lengths[order[at]]),
    strain,
    firstFiber: 0,
    lines: order.map((row) => lines[row]),
  };
}

function inOrder({ file, tangentsFile, plainNodes }: FibersRequest, rows: Rows): FibersFile {
  const { lines, positions } = rows, nodes = plainNodes!;
  if (lines.length % nodes !== 0) {
    throw new InputError(
      `${file} has ${lines.length} rows, which is no multiple of ${nodes} nodes a fiber; ` +
        "file_nodes says how many it has",
    );
  }
  let { tangents } = rows;
  if (tangentsFile) {
    const table = new CsvTable(tangentsFile, TANGENT_COLUMNS);
    tangents = readRows(table, boundedRows(table)).tangents!;
    if (tangents.length !== positions.length) {
      throw new InputError(
        `${tangentsFile} has ${tangents.length / 3} rows, but ${file} has ${lines.length}`,
      );
    }
  }
  return { ...rows, count: lines.length / nodes, nodes, tangents, firstFiber: 0 };
}
