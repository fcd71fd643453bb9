// frames.bin: a header, then records of one size, so any frame can be read without the others.
// A record is step, time, strain, the positions, and the constraint force.

import { InputError } from "../errors.ts";
import type { Model } from "../model.ts";
import { reading, type StoredFormat } from "../stored_format.ts";
import { bytesOf, encodeHeader, FLOAT_BYTES, readFloats, readHeader } from "./binary_header.ts";
import { FRAMES_FORMAT } from "./files.ts";

const SCALARS = 3;

export interface Frame {
  /** Steps taken since t = 0, and the time and whole strain after them. */
  readonly step: number;
  readonly time: number;
  readonly strain: number;
  /** Node p of fiber i has its x, y, z at 3 (i nodes + p). Unwrapped. */
  readonly positions: Float64Array;
  /** The force density λ in the middle of the step before, laid out like the positions. */
  readonly constraintForce: Float64Array;
}

/** The frames that were complete when the file was opened. */
export interface Frames {
  readonly count: number;
  readonly nodes: number;
  readonly fibers: number;
  /** One for each fiber. */
  readonly lengths: readonly number[];
  read(index: number): Frame;
}

interface FramesHeader extends StoredFormat {
  readonly nodes: number;
  readonly groups: readonly { readonly count: number; readonly length: number }[];
}

export function encodeFramesHeader({ nodes, groups }: Model): Uint8Array {
  const header: FramesHeader = {
    ...FRAMES_FORMAT,
    nodes,
    groups: groups.flatMap(({ count, length, lengths }) =>
      lengths ? Array.from(lengths, (length) => ({ count: 1, length })) : { count, length }
    ),
  };
  return encodeHeader(header);
}

export function encodeFrame({ step, time, strain, positions, constraintForce }: Frame): Uint8Array {
  const record = new Float64Array(SCALARS + 2 * positions.length);
  record.set([step, time, strain]);
  record.set(positions, SCALARS);
  record.set(constraintForce, SCALARS + positions.length);
  return bytesOf(record);
}

export function openFrames(path: string): Frames {
  return reading(path, () => {
    using file = Deno.openSync(path);
    const { header: { nodes, groups }, bytes } = readHeader<FramesHeader>(
      file,
      FRAMES_FORMAT,
      path,
    );
    const lengths = groups.flatMap(({ count, length }) => new Array<number>(count).fill(length));
    const field = 3 * nodes * lengths.length, floats = SCALARS + 2 * field;
    if (!(field > 0)) throw new InputError(`${path} is damaged: its header names no fibers`);
    const count = Math.floor((file.statSync().size - bytes) / (floats * FLOAT_BYTES));
    const read = (index: number): Frame => {
      if (!Number.isInteger(index) || index < 0 || index >= count) {
        throw new RangeError(`Cannot read frame ${index}: ${path} has ${count}, counted from 0`);
      }
      const record = reading(path, () => {
        using file = Deno.openSync(path);
        return readFloats(file, bytes + index * floats * FLOAT_BYTES, floats);
      });
      const [step, time, strain] = record;
      const positions = record.subarray(SCALARS, SCALARS + field);
      return { step, time, strain, positions, constraintForce: record.subarray(SCALARS + field) };
    };
    return { count, nodes, fibers: lengths.length, lengths, read };
  });
}
