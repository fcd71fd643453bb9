// One shared WebAssembly memory, the kernels that work on it, and the threads that run them.

import { Buffer } from "node:buffer";
import { RunError } from "../errors.ts";
import encodedKernels from "./kernels.wasm.base64" with { type: "text" };
import { CONSTANTS, RECORDS } from "./layout.ts";
import { CONTROL_WORDS, Pool } from "./pool.ts";
import { bindRecord, type KernelRecord, type RecordFields, type RecordName } from "./record.ts";

const PAGE = 65536;
const CACHE_LINE = 64;
/** WebAssembly addresses have 32 bits. */
export const SHARED_MEMORY_LIMIT: number = 2 ** 32;

let compiled: WebAssembly.Module | undefined;

/** Arrays start as zeros and live as long as the engine: nothing is allocated per step. */
export class Engine {
  /** Wall time by phase since the owner last cleared it. */
  readonly phaseSeconds: Map<string, number> = new Map();
  readonly #memory: WebAssembly.Memory;
  readonly #pool: Pool;
  /** The first page holds the kernels' own constants. */
  #used: number = PAGE;
  #scratchBytes: number = 0;

  constructor(threads: number) {
    compiled ??= new WebAssembly.Module(Buffer.from(encodedKernels, "base64"));
    const maximum = SHARED_MEMORY_LIMIT / PAGE;
    this.#memory = new WebAssembly.Memory({ initial: 1, maximum, shared: true });
    this.#pool = new Pool(compiled, this.#memory, this.#allocate(4 * CONTROL_WORDS), threads);
    this.reserveScratch(CONSTANTS.SCRATCH_BYTES);
  }

  f64(contents: number | ArrayLike<number>): Float64Array {
    return this.#array(Float64Array, contents);
  }

  f32(contents: number | ArrayLike<number>): Float32Array {
    return this.#array(Float32Array, contents);
  }

  i32(contents: number | ArrayLike<number>): Int32Array {
    return this.#array(Int32Array, contents);
  }

  record<N extends RecordName>(name: N, values: Partial<RecordFields<N>>): KernelRecord<N> {
    const fields = RECORDS[name];
    return Object.assign(bindRecord<N>(fields, this.f64(Object.keys(fields).length)), values);
  }

  /** Makes each thread's scratch memory at least this large. */
  reserveScratch(bytes: number): void {
    if (bytes <= this.#scratchBytes) return;
    this.#scratchBytes = Math.ceil(bytes / PAGE) * PAGE;
    const address = this.#allocate(this.#scratchBytes * this.#pool.threads);
    this.#pool.setScratch(address, this.#scratchBytes);
  }

  /** Runs a kernel of kernels/mod.ts on items 0 to `items` − 1, and books the time to `phase`. */
  async run(
    phase: string,
    kernel: string,
    record: { readonly byteOffset: number },
    items: number,
  ): Promise<void> {
    const start = performance.now();
    await this.#pool.run(kernel, record.byteOffset, items);
    const seconds = (performance.now() - start) / 1000;
    this.phaseSeconds.set(phase, (this.phaseSeconds.get(phase) ?? 0) + seconds);
  }

  close(): void {
    this.#pool.close();
  }

  #array<T extends Float64Array | Float32Array | Int32Array>(
    type: {
      new (buffer: ArrayBufferLike, at: number, length: number): T;
      BYTES_PER_ELEMENT: number;
    },
    contents: number | ArrayLike<number>,
  ): T {
    const length = typeof contents === "number" ? contents : contents.length;
    const address = this.#allocate(length * type.BYTES_PER_ELEMENT);
    const array = new type(this.#memory.buffer, address, length);
    if (typeof contents !== "number") array.set(contents);
    return array;
  }

  #allocate(bytes: number): number {
    const address = this.#used;
    const end = address + Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    const missing = Math.ceil((end - this.#memory.buffer.byteLength) / PAGE);
    try {
      if (missing > 0) this.#memory.grow(Math.min(missing, SHARED_MEMORY_LIMIT / PAGE));
    } catch {
      throw new RunError(
        `The solver needs ${(end / 2 ** 30).toFixed(1)} GiB of memory and could not get it; it ` +
          "can address 4 GiB at most. Use fewer fibers or nodes, a lower density or a looser " +
          "numerics.tolerance.",
      );
    }
    this.#used = end;
    return address;
  }
}
