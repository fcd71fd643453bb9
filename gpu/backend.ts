// The inter-fiber velocity on a WebGPU device.
//
// `prepare` sends the shapes and starts the neighbour search; the CPU works out the close pairs'
// weights meanwhile. `apply` is one upload, one submit and one readback. The readback also brings the
// lists' counters, and if a list overflowed, both stages run again with more room.

import { ClosePairFinder, type ClosePairs } from "../lib/hydro/close_pairs.ts";
import type { Engine } from "../lib/engine/engine.ts";
import { BackendError, InputError } from "../lib/errors.ts";
import type {
  BackendFactory,
  EvaluationWork,
  HydroBackend,
  HydroFields,
} from "../lib/hydro/backend.ts";
import { scaleProblem } from "../lib/hydro/scaling.ts";
import { reducedStrain } from "../lib/sheared_cell.ts";
import { type Capacity, firstCapacity, grownCapacity, withPairs } from "./capacity.ts";
import type { Device } from "./device.ts";
import { CONSTANTS, packStruct } from "./layout.ts";
import { encodeStage, Schedule } from "./schedule.ts";
import { type Setup, setUp } from "./setup.ts";
import {
  inputWords,
  packForces,
  packPairs,
  packShapes,
  shapeWords,
  unpackVelocity,
  Words,
} from "./transfers.ts";

/** All the time spent in WebGPU's calls, since a driver may wait for the device in any of them. */
const DEVICE_PHASE = "device";

export function gpuBackend(device: Device): BackendFactory {
  return async (problem, fields, engine) => {
    let setup: Setup;
    try {
      setup = setUp(scaleProblem(problem), device.limits);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new BackendError(`on this adapter, ${error.message}`);
    }
    const backend = new GpuBackend(device, setup, fields, engine);
    await backend.resize(firstCapacity(setup, device.limits));
    return backend;
  };
}

class GpuBackend implements HydroBackend {
  readonly #device: Device;
  readonly #setup: Setup;
  readonly #fields: HydroFields;
  readonly #engine: Engine;
  readonly #finder: ClosePairFinder;
  readonly #shapes: Words;
  #capacity!: Capacity;
  #schedule?: Schedule;
  #input!: Words;
  #strain: number = 0;
  /** This step's close pairs, and whether the device has them yet. */
  #pairs?: ClosePairs;
  #pairsSent: boolean = false;
  #serial: number = 0;
  #items: number = 0;

  constructor(device: Device, setup: Setup, fields: HydroFields, engine: Engine) {
    this.#device = device;
    this.#setup = setup;
    this.#fields = fields;
    this.#engine = engine;
    this.#finder = new ClosePairFinder(setup.problem, fields.positions, engine);
    this.#shapes = new Words(shapeWords(setup));
  }

  async resize(capacity: Capacity): Promise<void> {
    this.close();
    this.#capacity = capacity;
    this.#schedule = await this.#device.guarded(() =>
      new Schedule(this.#device, this.#setup, capacity)
    );
    this.#input = new Words(inputWords(this.#setup, capacity.pairs));
  }

  async prepare(strain: number): Promise<void> {
    const { box } = this.#setup.problem;
    this.#strain = box ? reducedStrain(strain, box) : 0;
    packShapes(this.#setup, this.#fields.positions, this.#strain, this.#shapes);
    await this.#submitShapes();
    this.#pairs = await this.#finder.find(strain);
    if (this.#pairs.count <= this.#capacity.pairs) return;
    await this.resize(withPairs(this.#capacity, this.#pairs.count));
    await this.#submitShapes();
  }

  async apply(meanwhile?: () => Promise<void>): Promise<void> {
    let unit = await this.#submitForces();
    await meanwhile?.();
    for (let grown; (grown = await this.#readBack(unit));) {
      await this.resize(grown);
      await this.#submitShapes();
      unit = await this.#submitForces();
    }
  }

  work(): EvaluationWork {
    const { plan, points, problem: { nodes } } = this.#setup,
      { evaluate, readback } = this.#schedule!;
    return {
      plan,
      // Every item goes through one kernel, whatever its kind.
      splitPairs: nodes * this.#items,
      directPairs: plan ? 0 : points * (points - nodes),
      traffic: {
        dispatches: evaluate.dispatches.length,
        "bytes up": 4 * inputWords(this.#setup, 0),
        "bytes down": readback.size,
        readbacks: 1,
      },
    };
  }

  close(): void {
    this.#schedule?.destroy();
    this.#schedule = undefined;
  }

  #submitShapes(): Promise<void> {
    const { buffers, prepare } = this.#schedule!,
      { raw } = this.#device,
      { params, spacing } = this.#setup;
    this.#pairsSent = false;
    return this.#send(() => {
      raw.queue.writeBuffer(
        buffers.params,
        0,
        packStruct("Params", { ...params, spacing: [...spacing, this.#strain] }),
      );
      raw.queue.writeBuffer(buffers.shapes, 0, this.#shapes.integers);
      const encoder = raw.createCommandEncoder();
      encodeStage(encoder, prepare);
      raw.queue.submit([encoder.finish()]);
    });
  }

  /** Returns the unit of the forces that it sent. */
  async #submitForces(): Promise<number> {
    const { buffers: { input, counters, output }, evaluate, readback } = this.#schedule!,
      { raw } = this.#device;
    const unit = packForces(this.#setup, this.#fields.forceDensity, this.#input);
    const words = inputWords(this.#setup, this.#pairsSent ? 0 : this.#pairs!.count);
    if (!this.#pairsSent) packPairs(this.#setup, this.#pairs!, this.#input);
    this.#pairsSent = true;
    this.#input.integers[CONSTANTS.SERIAL] = this.#serial = this.#serial % 2 ** 30 + 1;
    await this.#send(() => {
      raw.queue.writeBuffer(input, 0, this.#input.integers.subarray(0, words));
      const encoder = raw.createCommandEncoder();
      encodeStage(encoder, evaluate);
      encoder.copyBufferToBuffer(counters, 0, readback, 0, counters.size);
      encoder.copyBufferToBuffer(output, 0, readback, counters.size, output.size);
      raw.queue.submit([encoder.finish()]);
    });
    return unit;
  }

  /** Stores the velocity, unless a list overflowed: then it returns the room that is needed. */
  async #readBack(unit: number): Promise<Capacity | undefined> {
    const { buffers: { counters: { size } }, readback } = this.#schedule!;
    const bytes = await this.#engine.timed(DEVICE_PHASE, async () => {
      try {
        await readback.mapAsync(GPUMapMode.READ);
        return readback.getMappedRange();
      } catch (error) {
        throw this.#device.failure(error);
      }
    });
    try {
      if (new Int32Array(bytes, size, 1)[0] !== this.#serial) {
        throw new BackendError("the device returned without doing its work");
      }
      const counters = new Uint32Array(bytes, 0, 1 + 2 * this.#capacity.pages);
      const grown = grownCapacity(
        this.#capacity,
        counters,
        this.#setup.points,
        this.#device.limits,
      );
      if (grown) return grown;
      this.#items = counters.reduce((sum, count, at) => sum + (at % 2 ? 0 : count));
      unpackVelocity(this.#setup, new Float32Array(bytes, size + 4), unit, this.#fields.velocity);
    } finally {
      await this.#send(() => readback.unmap());
    }
  }

  #send(commands: () => void): Promise<void> {
    return this.#engine.timed(DEVICE_PHASE, () => this.#device.guarded(commands));
  }
}
