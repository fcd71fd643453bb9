// The inter-fiber velocity on a WebGPU device: the device's half.
//
// An evaluation is one upload and one readback. The readback also brings the lists' counters, and
// if a list overflowed, both stages run again with more room.

import { BackendError } from "../lib/errors.ts";
import { type Capacity, firstCapacity, grownCapacity, withPairs } from "./capacity.ts";
import { type Costs, kernelCosts } from "./costs.ts";
import type { Device } from "./device.ts";
import { CONSTANTS, packStruct } from "./layout.ts";
import { Schedule } from "./schedule.ts";
import type { Setup } from "./setup.ts";
import { sendStage } from "./submits.ts";
import type { Integers, Sum, SumDevice, SumResult } from "./sum.ts";
import { inputWords } from "./transfers.ts";

const { PAIR_COUNT, SERIAL } = CONSTANTS;

export function sumsOn(device: Device): SumDevice {
  return {
    limits: device.limits,
    get isLost(): boolean {
      return device.isLost;
    },
    async startSum(setup): Promise<Sum> {
      const sum = new DeviceSum(device, setup);
      await sum.resize(firstCapacity(setup, device.limits));
      return sum;
    },
    stopEarlyReads(): Promise<boolean> {
      const { readsEarly } = device;
      device.readsEarly = false;
      return Promise.resolve(readsEarly);
    },
  };
}

class DeviceSum implements Sum {
  readonly #device: Device;
  readonly #setup: Setup;
  #capacity!: Capacity;
  #schedule?: Schedule;
  /** What new buffers need to be sent again. `first` is the input with the close pairs. */
  #step!: { shapes: Integers; strain: number; costs: Costs; first?: Integers; last?: Integers };
  #serial: number = 0;
  #sent = { submits: 0, dispatches: 0 };

  constructor(device: Device, setup: Setup) {
    this.#device = device;
    this.#setup = setup;
  }

  async resize(capacity: Capacity): Promise<void> {
    this.close();
    this.#capacity = capacity;
    this.#schedule = await this.#device.guarded(() =>
      new Schedule(this.#device, this.#setup, capacity)
    );
    // From here on reads are early, those of the self-test too.
    if (this.#device.readsEarly) await this.#schedule.readback.read();
  }

  load(shapes: Integers, strain: number): Promise<void> {
    this.#step = { shapes, strain, costs: kernelCosts(this.#setup, shapes) };
    return this.#sendShapes();
  }

  submit(input: Integers): Promise<void> {
    this.#step.first ??= input;
    this.#step.last = input;
    return input[PAIR_COUNT] > this.#capacity.pairs
      ? this.#sendAgain(withPairs(this.#capacity, input[PAIR_COUNT]))
      : this.#sendForces();
  }

  async collect(): Promise<SumResult> {
    const { buffers: { counters: { size } }, readback } = this.#schedule!, { points } = this.#setup;
    const isFresh = (bytes: ArrayBuffer): boolean =>
      new Int32Array(bytes, size, 1)[0] === this.#serial;
    const bytes = await readback.read(isFresh);
    if (!isFresh(bytes)) throw new BackendError("the device returned without doing its work");
    const counters = new Uint32Array(bytes, 0, 1 + 2 * this.#capacity.pages);
    const grown = grownCapacity(this.#capacity, counters, points, this.#device.limits);
    if (grown) return this.#sendAgain(grown).then(() => this.collect());
    const traffic = {
      ...this.#sent,
      "bytes up": 4 * inputWords(this.#setup, 0),
      "bytes down": bytes.byteLength,
      readbacks: 1,
    };
    const items = counters.reduce((sum, count, at) => sum + (at % 2 ? 0 : count));
    return { velocity: new Float32Array(bytes, size + 4, 3 * points), work: { items, traffic } };
  }

  close(): void {
    this.#schedule?.destroy();
    this.#schedule = undefined;
  }

  async #sendAgain(capacity: Capacity): Promise<void> {
    await this.resize(capacity);
    await this.#sendShapes();
    await this.#write(this.#schedule!.buffers.input, this.#step.first!);
    await this.#sendForces();
  }

  async #sendShapes(): Promise<void> {
    const { buffers, prepare, fence } = this.#schedule!, { shapes, strain, costs } = this.#step;
    const params = { ...this.#setup.params, spacing: [...this.#setup.spacing, strain] };
    await this.#write(buffers.params, packStruct("Params", params));
    await this.#write(buffers.shapes, shapes);
    await sendStage(this.#device, prepare, { costs, fence });
  }

  async #sendForces(): Promise<void> {
    const { buffers: { input, counters, output }, evaluate, readback, fence } = this.#schedule!;
    const { last, costs } = this.#step;
    last![SERIAL] = this.#serial = this.#serial % 2 ** 30 + 1;
    await this.#write(input, last!);
    const finish = (encoder: GPUCommandEncoder): void => {
      encoder.copyBufferToBuffer(counters, 0, readback.buffer, 0, counters.size);
      encoder.copyBufferToBuffer(output, 0, readback.buffer, counters.size, output.size);
    };
    const submits = await sendStage(this.#device, evaluate, { costs, fence, finish });
    this.#sent = { submits: submits.length, dispatches: submits.flat().length };
  }

  #write(buffer: GPUBuffer, words: Integers | Uint32Array<ArrayBuffer>): Promise<void> {
    return this.#device.guarded(() => this.#device.raw.queue.writeBuffer(buffer, 0, words));
  }
}
