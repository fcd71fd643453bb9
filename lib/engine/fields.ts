// Between plain arrays and the kernels' padded layouts (layout.ts).

interface Matrix {
  readonly rows: number;
  readonly columns: number;
  getColumn(index: number): number[];
}

/** Nodes a fiber, padded to whole SIMD vectors. */
export function rowLength(nodes: number): number {
  return (nodes + 3) & ~3;
}

/** A matrix as an operator: one padded row of outputs for each input. */
export function operatorRows(matrix: Matrix): Float64Array {
  const row = rowLength(matrix.rows), rows = new Float64Array(row * matrix.columns);
  for (let input = 0; input < matrix.columns; input++) {
    rows.set(matrix.getColumn(input), input * row);
  }
  return rows;
}

/** Values at the nodes as one padded row. */
export function paddedRow(values: ArrayLike<number>): Float64Array {
  const row = new Float64Array(rowLength(values.length));
  row.set(values);
  return row;
}

/** One fiber's part of a field, as a view. */
export function fieldOfFiber(field: Float64Array, fiber: number, nodes: number): Float64Array {
  const size = 3 * rowLength(nodes);
  return field.subarray(size * fiber, size * (fiber + 1));
}

/** Writes x, y, z triples, node after node, into a field. */
export function writeField(field: Float64Array, triples: ArrayLike<number>, nodes: number): void {
  const row = rowLength(nodes);
  for (let start = 0, from = 0; start < field.length; start += 3 * row) {
    for (let at = start; at < start + nodes; at++) {
      field[at] = triples[from++];
      field[at + row] = triples[from++];
      field[at + 2 * row] = triples[from++];
    }
  }
}

/** A field as x, y, z triples, node after node. */
export function readField(field: Float64Array, nodes: number): Float64Array {
  const row = rowLength(nodes), triples = new Float64Array(field.length / row * nodes);
  for (let start = 0, to = 0; start < field.length; start += 3 * row) {
    for (let at = start; at < start + nodes; at++) {
      triples[to++] = field[at];
      triples[to++] = field[at + row];
      triples[to++] = field[at + 2 * row];
    }
  }
  return triples;
}
