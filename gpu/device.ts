// An open device: its pipelines, its buffers, and its errors as `BackendError`.

import { BackendError } from "../lib/errors.ts";
import { formatBytes } from "../lib/format.ts";
import { type KernelName, KERNELS } from "./kernels.ts";
import { type BindingName, BINDINGS } from "./layout.ts";

const ERROR_KINDS = {
  "validation": "rejected a command",
  "out-of-memory": "ran out of memory",
  "internal": "failed inside",
} as const;

/**
 * In RPY pairs. Drivers reset a device whose submit lasts two seconds or more; this much takes a
 * tenth of a second at 100 GFLOP/s.
 */
const SUBMIT_COST = 2 ** 28;

export interface Limits {
  readonly bindingBytes: number;
  /** In one dispatch. */
  readonly workgroups: number;
  /** The work allowed to one submit: see costs.ts. */
  readonly submitCost: number;
}

export type Buffers = Partial<Record<BindingName, GPUBuffer>>;

/** One kernel on its buffers, ready to be encoded any number of times. */
export interface Dispatch {
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  /** Its own `slice` uniform. */
  readonly slice: GPUBuffer;
  readonly kernel: KernelName;
  readonly groups: number;
}

export class Device {
  readonly raw: GPUDevice;
  readonly limits: Limits;
  /** Whether bytes are taken before their promise settles: see readback.ts. */
  readsEarly: boolean = false;
  readonly #pipelines: Map<KernelName, GPUComputePipeline> = new Map();
  #lost?: string;

  private constructor(raw: GPUDevice, limits: Limits) {
    this.raw = raw;
    this.limits = limits;
    raw.lost.then(({ message, reason }) => this.#lost = message || reason);
  }

  /** Asks for the adapter's own size limits, or keeps to tighter ones. */
  static async open(adapter: GPUAdapter, tighter: Partial<Limits> = {}): Promise<Device> {
    const { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension } =
      adapter.limits;
    const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize } as Record<string, number>;
    const raw = await adapter.requestDevice({ requiredLimits }).catch((error) => {
      throw new BackendError(`the adapter would not open: ${error.message}`);
    });
    return new Device(raw, {
      // Shaders index with 32 bits.
      bindingBytes: Math.min(maxBufferSize!, maxStorageBufferBindingSize!, 2 ** 31 - 16),
      workgroups: Math.min(maxComputeWorkgroupsPerDimension!, 65535),
      submitCost: SUBMIT_COST,
      ...tighter,
    });
  }

  get isLost(): boolean {
    return this.#lost !== undefined;
  }

  /** Runs WebGPU calls, whose errors are otherwise silent. */
  async guarded<T>(action: () => T): Promise<T> {
    const filters = Object.keys(ERROR_KINDS) as GPUErrorFilter[];
    for (const filter of filters) this.raw.pushErrorScope(filter);
    const outcome = new Promise<T>((resolve) => resolve(action()));
    const scopes = filters.toReversed().map(async (filter) => {
      const error = await this.raw.popErrorScope();
      return error && `the device ${ERROR_KINDS[filter]}: ${error.message}`;
    });
    // Running out of memory also makes later commands invalid, so it is reported first.
    const [, ...settled] = await Promise.allSettled([outcome, ...scopes]);
    const problem = settled.find((scope) => scope.status === "fulfilled" && scope.value);
    if (this.isLost) throw this.failure(undefined);
    if (problem?.status === "fulfilled") throw new BackendError(problem.value!);
    return outcome.catch((error) => Promise.reject(this.failure(error)));
  }

  failure(error: unknown): BackendError {
    if (error instanceof BackendError) return error;
    const what = this.isLost ? `was lost: ${this.#lost}` : `failed: ${(error as Error).message}`;
    return new BackendError(`the device ${what}`, { cause: error });
  }

  storage(label: string, bytes: number): GPUBuffer {
    if (bytes > this.limits.bindingBytes) {
      throw new BackendError(
        `the problem is too large for this adapter: its ${label} take ${
          formatBytes(bytes)
        }, and a ` +
          `buffer holds ${formatBytes(this.limits.bindingBytes)}. Use --backend cpu.`,
      );
    }
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
    return this.raw.createBuffer({ label, size: Math.max(32, bytes), usage });
  }

  uniform(words: Uint32Array<ArrayBuffer>): GPUBuffer {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const buffer = this.raw.createBuffer({ size: words.byteLength, usage });
    this.raw.queue.writeBuffer(buffer, 0, words);
    return buffer;
  }

  dispatch(name: KernelName, buffers: Buffers, groups: number): Dispatch {
    const pipeline = this.#pipeline(name), names = Object.keys(BINDINGS);
    const entries = KERNELS[name].bindings.map((binding) => ({
      binding: names.indexOf(binding),
      resource: { buffer: buffers[binding]! },
    }));
    const bindGroup = this.raw.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    return { pipeline, bindGroup, slice: buffers.slice!, kernel: name, groups };
  }

  #pipeline(name: KernelName): GPUComputePipeline {
    if (!this.#pipelines.has(name)) {
      const module = this.raw.createShaderModule({ label: name, code: KERNELS[name].code });
      this.#pipelines.set(
        name,
        this.raw.createComputePipeline({ layout: "auto", compute: { module } }),
      );
    }
    return this.#pipelines.get(name)!;
  }
}
