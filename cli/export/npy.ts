// NumPy's archive: an uncompressed zip of .npy files, written a piece at a time.

import { Zip, ZipPassThrough } from "npm:fflate@0.8.4";
import { bytesOf } from "../../lib/store/binary_header.ts";

export interface NpyArray {
  readonly shape: readonly number[];
  /** NumPy's name for the type, and the bytes of one element. */
  readonly type: readonly [name: string, bytes: number];
  readonly pieces: Iterable<ArrayBufferView>;
}

export type NpyArrays = Record<string, NpyArray>;

export const FLOAT = ["<f8", 8] as const;
export const INTEGER = ["<i4", 4] as const;

export function floats(values: ArrayLike<number>, shape: number[] = [values.length]): NpyArray {
  return { shape, type: FLOAT, pieces: [Float64Array.from(values)] };
}

export function integers(values: ArrayLike<number>, shape: number[] = [values.length]): NpyArray {
  return { shape, type: INTEGER, pieces: [Int32Array.from(values)] };
}

/** As code points, each string padded with zeros to the longest. */
export function strings(values: readonly string[]): NpyArray {
  const width = Math.max(1, ...values.map((text) => [...text].length));
  const pieces = values.map((text) => {
    const codes = new Uint32Array(width);
    codes.set([...text].map((letter) => letter.codePointAt(0)!));
    return codes;
  });
  return { shape: [values.length], type: [`<U${width}`, 4 * width], pieces };
}

export function bytesIn(arrays: NpyArrays): number {
  return Object.values(arrays)
    .reduce((sum, { shape, type }) => sum + shape.reduce((size, n) => size * n, type[1]), 0);
}

export function* zipped(arrays: NpyArrays): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [name, array] of Object.entries(arrays)) {
    const entry = new ZipPassThrough(`${name}.npy`);
    zip.add(entry);
    entry.push(npyHeader(array));
    for (const piece of array.pieces) {
      entry.push(bytesOf(piece));
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

/** Version 1.0: the magic, the header's length, and a dictionary padded to 64 bytes. */
function npyHeader({ shape, type }: NpyArray): Uint8Array {
  const dictionary = `{'descr': '${type[0]}', 'fortran_order': False, 'shape': (${
    shape.map((n) => `${n},`).join("")
  })}`;
  const length = 64 * Math.ceil((dictionary.length + 11) / 64) - 10;
  const text = new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`);
  return Uint8Array.of(
    0x93,
    ...new TextEncoder().encode("NUMPY"),
    1,
    0,
    length & 0xff,
    length >> 8,
    ...text,
  );
}
