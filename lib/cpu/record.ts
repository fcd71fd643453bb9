// The host's view of a record that kernels read: see layout.ts.

import type { RECORDS } from "./layout.ts";

export type RecordName = keyof typeof RECORDS;

interface HostTypes {
  i32: number;
  f32: number;
  f64: number;
  F64s: Float64Array;
  F32s: Float32Array;
  Vectors: Float32Array;
  I32s: Int32Array;
}

type HostType<T> = T extends keyof HostTypes ? HostTypes[T]
  : T extends RecordName ? KernelRecord<T>
  : never;

export type RecordFields<N extends RecordName> = {
  -readonly [F in keyof typeof RECORDS[N]]: HostType<typeof RECORDS[N][F]>;
};

/** Assigning a field writes it to shared memory. Arrays and records must live there too. */
export type KernelRecord<N extends RecordName> = RecordFields<N> & { readonly byteOffset: number };

/** Lays fields out in order, each aligned to its size, as AssemblyScript does. */
export function bindRecord<N extends RecordName>(
  fields: typeof RECORDS[N],
  bytes: Float64Array,
): KernelRecord<N> {
  const { buffer, byteOffset, length } = bytes;
  const words = new Int32Array(buffer, byteOffset, 2 * length);
  const scalars: Record<string, Int32Array | Float32Array | Float64Array> = {
    i32: words,
    f32: new Float32Array(buffer, byteOffset, 2 * length),
    f64: bytes,
  };
  const record = { byteOffset };
  let offset = 0;
  for (const [name, type] of Object.entries(fields)) {
    const view = scalars[type], size = view?.BYTES_PER_ELEMENT ?? 4;
    const index = Math.ceil(offset / size);
    offset = (index + 1) * size;
    let target: { byteOffset: number };
    const accessors: PropertyDescriptor = view
      ? { get: () => view[index], set: (value: number) => view[index] = value }
      : {
        get: () => target,
        set: (value: typeof target) => words[index] = (target = value).byteOffset,
      };
    Object.defineProperty(record, name, accessors);
  }
  return record as KernelRecord<N>;
}
