// The checkpoint file: a header, the solver's arrays, and a CRC-32 of both. Every version must end
// in that checksum, which is how a newer file is told from a damaged one.

import { crc32 } from "node:zlib";
import { readAt } from "../files.ts";
import type { BackendName } from "../run/backend_choice.ts";
import type { PaceState } from "../run/pace.ts";
import type { Clock, SimulationState } from "../run/simulation.ts";
import { reading, type StoredFormat } from "../stored_format.ts";
import { type Mark, markOf } from "./append_log.ts";
import { bytesOf, encodeHeader, FLOAT_BYTES, readFloats, readHeader } from "./binary_header.ts";
import { CHECKPOINT_FORMAT } from "./files.ts";
import type { Physics } from "./physics.ts";

const CHECKSUM_BYTES = 4;

export interface Checkpoint {
  readonly physics: Physics;
  readonly state: SimulationState;
  readonly series: Mark;
  readonly frames: Mark;
  readonly backend: BackendName;
  readonly adapter?: string;
  readonly pace: PaceState;
  /** Those that arose from the steps so far. */
  readonly warnings: readonly string[];
}

interface Header extends StoredFormat, Omit<Checkpoint, "state"> {
  readonly clock: Clock;
  readonly scalars: readonly string[];
  /** The scalars' values come first, then these arrays. JSON would lose NaN and Infinity. */
  readonly arrays: readonly (readonly [name: string, length: number])[];
}

export function encodeCheckpoint({ state, ...rest }: Checkpoint): Uint8Array[] {
  const { clock, stepper: { arrays, scalars } } = state;
  const header: Header = {
    ...CHECKPOINT_FORMAT,
    ...rest,
    clock,
    scalars: Object.keys(scalars),
    arrays: Object.entries(arrays).map(([name, array]) => [name, array.length]),
  };
  const floats = [Float64Array.from(Object.values(scalars)), ...Object.values(arrays)];
  const parts = [encodeHeader(header), ...floats.filter(({ length }) => length > 0).map(bytesOf)];
  const checksum = parts.reduce((sum, part) => crc32(part, sum), 0);
  return [...parts, new Uint8Array(Uint32Array.of(checksum).buffer)];
}

/** Undefined if the file is damaged. Throws `InputError` if it is of a newer version. */
export function readCheckpoint(path: string): Checkpoint | undefined {
  return reading(path, () => {
    using file = Deno.openSync(path);
    const body = file.statSync().size - CHECKSUM_BYTES;
    if (body <= 0) return undefined;
    const [checksum] = new Uint32Array(readAt(file, body, CHECKSUM_BYTES).buffer);
    if (checksum !== markOf(path, body).checksum) return undefined;

    let { header, bytes: offset } = readHeader<Header>(file, CHECKPOINT_FORMAT, path);
    const take = (count: number): Float64Array => {
      const floats = readFloats(file, offset, count);
      offset += count * FLOAT_BYTES;
      return floats;
    };
    const values = take(header.scalars.length);
    const stepper = {
      scalars: Object.fromEntries(header.scalars.map((name, i) => [name, values[i]])),
      arrays: Object.fromEntries(header.arrays.map(([name, length]) => [name, take(length)])),
    };
    const { physics, clock, series, frames, backend, adapter, pace, warnings } = header;
    return { physics, state: { clock, stepper }, series, frames, backend, adapter, pace, warnings };
  });
}
