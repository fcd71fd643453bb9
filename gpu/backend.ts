// The inter-fiber velocity on a WebGPU device: the host's half.
//
// `prepare` sends the shapes and starts the neighbour search; the CPU works out the close pairs'
// weights meanwhile. `apply` sends the forces, the first time with those weights, and brings back
// the velocities. The device's half is a `Sum`, in this process or in another.

import type { Engine } from "../lib/engine/engine.ts";
import { BackendError, InputError } from "../lib/errors.ts";
import type {
  BackendFactory,
  EvaluationWork,
  HydroBackend,
  HydroFields,
} from "../lib/hydro/backend.ts";
import { ClosePairFinder } from "../lib/hydro/close_pairs.ts";
import { scaleProblem } from "../lib/hydro/scaling.ts";
import { reducedStrain } from "../lib/sheared_cell.ts";
import { Device } from "./device.ts";
import { sumsOn } from "./device_sum.ts";
import { type Setup, setUp } from "./setup.ts";
import type { Sum, SumDevice, SumWork } from "./sum.ts";
import {
  inputWords,
  packForces,
  packPairs,
  packShapes,
  shapeWords,
  unpackVelocity,
  Words,
} from "./transfers.ts";

/** All the time spent on the device's half, since a driver may wait for it in any call. */
const DEVICE_PHASE = "device";

export function gpuBackend(on: Device | SumDevice): BackendFactory {
  const device = on instanceof Device ? sumsOn(on) : on;
  return async (problem, fields, engine) => {
    let setup: Setup;
    try {
      setup = setUp(scaleProblem(problem), device.limits);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new BackendError(`on this adapter, ${error.message}`);
    }
    return new GpuBackend(await device.startSum(setup), setup, fields, engine);
  };
}

class GpuBackend implements HydroBackend {
  readonly #sum: Sum;
  readonly #setup: Setup;
  readonly #fields: HydroFields;
  readonly #engine: Engine;
  readonly #finder: ClosePairFinder;
  readonly #shapes: Words;
  #input: Words;
  /** The close pairs that the device does not have yet. */
  #unsentPairs: number = 0;
  #work: SumWork = { items: 0, traffic: {} };

  constructor(sum: Sum, setup: Setup, fields: HydroFields, engine: Engine) {
    this.#sum = sum;
    this.#setup = setup;
    this.#fields = fields;
    this.#engine = engine;
    this.#finder = new ClosePairFinder(setup.problem, fields.positions, engine);
    this.#shapes = new Words(shapeWords(setup));
    this.#input = new Words(inputWords(setup, 0));
  }

  async prepare(strain: number): Promise<void> {
    const setup = this.#setup, { box } = setup.problem;
    const reduced = box ? reducedStrain(strain, box) : 0;
    packShapes(setup, this.#fields.positions, reduced, this.#shapes);
    await this.#engine.timed(DEVICE_PHASE, () => this.#sum.load(this.#shapes.integers, reduced));
    const pairs = await this.#finder.find(strain);
    if (inputWords(setup, pairs.count) > this.#input.integers.length) {
      this.#input = new Words(inputWords(setup, 2 * pairs.count));
    }
    packPairs(setup, pairs, this.#input);
    this.#unsentPairs = pairs.count;
  }

  async apply(meanwhile?: () => Promise<void>): Promise<void> {
    const setup = this.#setup, unit = packForces(setup, this.#fields.forceDensity, this.#input);
    const input = this.#input.integers.subarray(0, inputWords(setup, this.#unsentPairs));
    this.#unsentPairs = 0;
    await this.#engine.timed(DEVICE_PHASE, () => this.#sum.submit(input));
    await meanwhile?.();
    const { velocity, work } = await this.#engine.timed(DEVICE_PHASE, () => this.#sum.collect());
    unpackVelocity(setup, velocity, unit, this.#fields.velocity);
    this.#work = work;
  }

  work(): EvaluationWork {
    const { plan, points, problem: { nodes } } = this.#setup, { items, traffic } = this.#work;
    // Every item goes through one kernel, whatever its kind.
    const splitPairs = nodes * items, directPairs = plan ? 0 : points * (points - nodes);
    return { plan, splitPairs, directPairs, traffic };
  }

  close(): void {
    this.#sum.close();
  }
}
