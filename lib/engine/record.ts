// The host's view of a record that kernels read: see layout.ts.

/** The type of each field, in order: a number, an array, another record, or one of its own kind. */
export interface RecordSpec {
  readonly [field: string]: keyof HostTypes | RecordSpec | "self";
}

interface HostTypes {
  i32: number;
  f32: number;
  f64: number;
  F64s: Float64Array;
  F32s: Float32Array;
  Vectors: Float32Array;
  I32s: Int32Array;
}

type HostType<T, Self> = T extends keyof HostTypes ? HostTypes[T]
  : KernelRecord<T extends "self" ? Self : T>;

export type RecordFields<Spec> = { -readonly [F in keyof Spec]: HostType<Spec[F], Spec> };

/** Assigning a field writes it to shared memory. Arrays and records must live there too. */
export type KernelRecord<Spec> = RecordFields<Spec> & { readonly byteOffset: number };

/** Lays fields out in order, each aligned to its size, as AssemblyScript does. */
export function bindRecord<Spec extends RecordSpec>(
  fields: Spec,
  bytes: Float64Array,
): KernelRecord<Spec> {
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
    const view = typeof type === "string" ? scalars[type] : undefined,
      size = view?.BYTES_PER_ELEMENT ?? 4;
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
  return record as KernelRecord<Spec>;
}
