// frames.bin: a header, then a record for each frame.
//   version 1  step, time, strain, the positions, the constraint force
//   version 2  step, time, strain, n, the positions, the constraint force, and n links
// A link is fiber a, s_a, fiber b, s_b, its image, its species and its force. Only runs whose links
// change write version 2. Their records differ in size, so opening the file hops from head to head;
// after that any frame is read without the others.

import { InputError } from "../errors.ts";
import { LINK_COLUMNS, packLinks, unpackLinks } from "../kinetics/link_lists.ts";
import type { NetworkLinks } from "../kinetics/types.ts";
import type { Model } from "../model.ts";
import { reading, type StoredFormat } from "../stored_format.ts";
import { bytesOf, encodeHeader, FLOAT_BYTES, readFloats, readHeader } from "./binary_header.ts";
import { FRAMES_FORMAT } from "./files.ts";

const SCALARS = 3;
const [SPECIES, FORCE, LINK_FLOATS] = [LINK_COLUMNS, LINK_COLUMNS + 1, LINK_COLUMNS + 2];

export interface Frame {
  /** Steps taken since t = 0, and the time and whole strain after them. */
  readonly step: number;
  readonly time: number;
  readonly strain: number;
  /** Node p of fiber i has its x, y, z at 3 (i nodes + p). Unwrapped. */
  readonly positions: Float64Array;
  /** The force density λ in the middle of the step before, laid out like the positions. */
  readonly constraintForce: Float64Array;
  /** Every link of this moment, the permanent ones included. Absent if the links never change. */
  readonly links?: NetworkLinks;
}

/** The frames that were complete when the file was opened. */
export interface Frames {
  readonly count: number;
  readonly nodes: number;
  readonly fibers: number;
  /** One for each fiber. */
  readonly lengths: readonly number[];
  /** The names of the species of `Frame.links`. Empty if the links never change. */
  readonly species: readonly string[];
  read(index: number): Frame;
}

interface FramesHeader extends StoredFormat {
  readonly nodes: number;
  readonly groups: readonly { readonly count: number; readonly length: number }[];
  readonly species?: readonly string[];
}

export function encodeFramesHeader(
  { nodes, groups }: Model,
  species: readonly string[] = [],
): Uint8Array {
  const header: FramesHeader = {
    ...FRAMES_FORMAT,
    nodes,
    groups: groups.flatMap(({ count, length, lengths }) =>
      lengths ? Array.from(lengths, (length) => ({ count: 1, length })) : { count, length }
    ),
    ...species.length > 0 ? { species } : { version: 1 },
  };
  return encodeHeader(header);
}

export function encodeFrame(frame: Frame): Uint8Array {
  const { step, time, strain, positions, constraintForce, links } = frame;
  const parts: ArrayLike<number>[] = [[step, time, strain], positions, constraintForce];
  if (links) {
    const rows = packLinks(links, LINK_FLOATS);
    links.force.forEach((force, l) => {
      rows[LINK_FLOATS * l + SPECIES] = links.species[l];
      rows[LINK_FLOATS * l + FORCE] = force;
    });
    parts.splice(1, 0, [links.force.length]);
    parts.push(rows);
  }
  const record = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (record.set(part, at), at + part.length), 0);
  return bytesOf(record);
}

export function openFrames(path: string): Frames {
  return reading(path, () => {
    using file = Deno.openSync(path);
    const { header, bytes } = readHeader<FramesHeader>(file, FRAMES_FORMAT, path);
    const { nodes, groups, species = [] } = header, hasLinks = header.version > 1;
    const lengths = groups.flatMap(({ count, length }) => new Array<number>(count).fill(length));
    const field = 3 * nodes * lengths.length, head = SCALARS + Number(hasLinks);
    if (!(field > 0)) throw new InputError(`${path} is damaged: its header names no fibers`);

    const starts = [bytes], { size } = file.statSync(), least = (head + 2 * field) * FLOAT_BYTES;
    for (let at = bytes; at + least <= size;) {
      const links = hasLinks ? readFloats(file, at, head)[SCALARS] : 0;
      if (!Number.isInteger(links) || links < 0) {
        throw new InputError(`${path} is damaged: frame ${starts.length - 1} has ${links} links`);
      }
      at += least + links * LINK_FLOATS * FLOAT_BYTES;
      if (at <= size) starts.push(at);
    }
    const count = starts.length - 1;

    const read = (index: number): Frame => {
      if (!Number.isInteger(index) || index < 0 || index >= count) {
        throw new RangeError(`Cannot read frame ${index}: ${path} has ${count}, counted from 0`);
      }
      const record = reading(path, () => {
        using file = Deno.openSync(path);
        return readFloats(file, starts[index], (starts[index + 1] - starts[index]) / FLOAT_BYTES);
      });
      const [step, time, strain] = record;
      return {
        step,
        time,
        strain,
        positions: record.subarray(head, head + field),
        constraintForce: record.subarray(head + field, head + 2 * field),
        ...hasLinks && { links: decodeLinks(record.subarray(head + 2 * field)) },
      };
    };
    return { count, nodes, fibers: lengths.length, lengths, species, read };
  });
}

function decodeLinks(rows: Float64Array): NetworkLinks {
  const ends = unpackLinks(rows, LINK_FLOATS);
  return {
    ...ends,
    species: ends.fiberA.map((_, l) => rows[LINK_FLOATS * l + SPECIES]),
    force: ends.sA.map((_, l) => rows[LINK_FLOATS * l + FORCE]),
  };
}
