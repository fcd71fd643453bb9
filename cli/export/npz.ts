// A run as NumPy arrays: an uncompressed zip of .npy files, written a frame at a time.

import { Zip, ZipPassThrough } from "npm:fflate@0.8.4";
import { InputError } from "../../lib/errors.ts";
import { writeAtomically } from "../../lib/files.ts";
import { formatBytes } from "../../lib/format.ts";
import { bytesOf } from "../../lib/store/binary_header.ts";
import type { RunFolder } from "../../lib/store/run_folder.ts";
import { threeSides } from "../../lib/scenario/initial_fibers.ts";
import { chebyshevNodes } from "../../lib/spectral/chebyshev.ts";

const FORMAT_VERSION = 1;
/** A zip without the 64-bit extension ends at 4 GiB. */
const MAX_BYTES = 4e9;

interface NpyArray {
  readonly shape: readonly number[];
  readonly isInteger?: boolean;
  readonly pieces: Iterable<Float64Array | Int32Array>;
}

export function exportNpz(run: RunFolder, indices: readonly number[], path: string): void {
  const arrays = arraysOf(run, indices);
  const bytes = Object.values(arrays).reduce(
    (sum, { shape }) => sum + shape.reduce((size, n) => size * n, 8),
    0,
  );
  if (bytes > MAX_BYTES) {
    throw new InputError(
      `${path} would take ${formatBytes(bytes)}, and ${
        formatBytes(MAX_BYTES)
      } is the most. Take fewer frames with --every.`,
    );
  }
  writeAtomically(path, zipped(arrays));
}

function arraysOf(run: RunFolder, indices: readonly number[]): Record<string, NpyArray> {
  const frames = run.frames(),
    { fibers, nodes, lengths } = frames,
    links = run.links(),
    { domain } = run.scenario();
  const floats = (values: ArrayLike<number>, shape: number[] = [values.length]): NpyArray => ({
    shape,
    pieces: [Float64Array.from(values)],
  });
  const integers = (values: ArrayLike<number>, shape: number[] = [values.length]): NpyArray => ({
    shape,
    isInteger: true,
    pieces: [Int32Array.from(values)],
  });
  const field = (name: "positions" | "constraintForce"): NpyArray => ({
    shape: [indices.length, fibers, nodes, 3],
    pieces: indices.values().map((index) => frames.read(index)[name]),
  });
  const clocks = [
    ...indices.values().map(frames.read).map(({ step, time, strain }) => ({ step, time, strain })),
  ];
  const grid = [...chebyshevNodes(nodes)];
  return {
    format_version: integers([FORMAT_VERSION], []),
    step: integers(clocks.map(({ step }) => step)),
    time: floats(clocks.map(({ time }) => time)),
    strain: floats(clocks.map(({ strain }) => strain)),
    positions: field("positions"),
    constraint_force: field("constraintForce"),
    length: floats(lengths),
    arclength: floats(lengths.flatMap((length) => grid.map((eta) => length * (eta + 1) / 2)), [
      fibers,
      nodes,
    ]),
    ...domain && { box: floats(threeSides(domain.box)) },
    ...links && {
      link_fiber_a: integers(links.fiberA),
      link_s_a: floats(links.sA),
      link_fiber_b: integers(links.fiberB),
      link_s_b: floats(links.sB),
      link_image: integers(links.image, [links.fiberA.length, 3]),
    },
    ...Object.fromEntries(
      Object.entries(run.series()).map(([name, values]) => [`series_${name}`, floats(values)]),
    ),
  };
}

function* zipped(arrays: Record<string, NpyArray>): Generator<Uint8Array> {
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
function npyHeader({ shape, isInteger }: NpyArray): Uint8Array {
  const dictionary = `{'descr': '${isInteger ? "<i4" : "<f8"}', 'fortran_order': False, 'shape': (${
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
