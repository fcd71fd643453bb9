// A stepper for a living network: the reactions on frozen fibers, then the mechanical step with the
// links that they left.

import { stateFromArrays, stateToArrays } from "../kinetics/state.ts";
import type { LinkEnds } from "../links/binding.ts";
import { LinkForce } from "../links/force.ts";
import type { Configuration } from "../model.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { createStepper } from "../solver/stepper.ts";
import type { FiberSystem, SystemOptions } from "../solver/system/fiber_system.ts";
import type {
  StepConditions,
  Stepper,
  StepperState,
  StepReport,
} from "../solver/system/step_types.ts";
import type { LivingNetwork } from "./living_network.ts";

/** What a run asks of a stepper. */
export type RunStepper = Omit<Stepper, "noteJump" | "replaceFiber">;

export class LivingStepper implements RunStepper {
  readonly stressAt: number;
  readonly system: FiberSystem;
  readonly #mechanics: Stepper;
  readonly #network: LivingNetwork;
  readonly #forces: readonly LinkForce[];
  /** What each force holds. */
  #held: readonly LinkEnds[] = [];

  private constructor(mechanics: Stepper, network: LivingNetwork, forces: readonly LinkForce[]) {
    this.stressAt = mechanics.stressAt;
    this.system = mechanics.system;
    this.#mechanics = mechanics;
    this.#network = network;
    this.#forces = forces;
    this.#hold(network.endsOf(network.state));
  }

  static async create(
    network: LivingNetwork,
    { model, configuration }: LoadedScenario,
    options: SystemOptions,
  ): Promise<RunStepper> {
    const forces: LinkForce[] = [];
    // The permanent links are among the network's springs, since they die with their fibers.
    const mechanics = await createStepper({ ...model, links: undefined }, configuration, {
      ...options,
      forces: network.springs.map((spring, at) => (suspension) =>
        forces[at] = new LinkForce(suspension, spring)
      ),
    });
    return new LivingStepper(mechanics, network, forces);
  }

  async step(conditions: StepConditions): Promise<StepReport> {
    const mechanics = this.#mechanics, network = this.#network, began = performance.now();
    const { state, births } = network.propose(conditions.shearAt(0).strain, conditions.dt);
    // A jump that was noted needs no undoing: the same state leads to the same reactions again.
    const before = births.length > 0 ? mechanics.snapshot() : undefined;
    try {
      for (const { fiber, shape } of births) mechanics.replaceFiber(fiber, shape);
      if (this.#hold(network.endsOf(state)) || before) mechanics.noteJump();
      const reactions = (performance.now() - began) / 1000;
      const report = await mechanics.step(conditions);
      network.accept(state, mechanics.configuration());
      return { ...report, phaseSeconds: { ...report.phaseSeconds, reactions } };
    } catch (error) {
      if (before) mechanics.restore(before);
      this.#hold(network.endsOf(network.state));
      throw error;
    }
  }

  restart(): void {
    this.#mechanics.restart();
  }

  configuration(): Configuration {
    return this.#mechanics.configuration();
  }

  constraintForce(): Float64Array {
    return this.#mechanics.constraintForce();
  }

  snapshot(): StepperState {
    const { arrays, scalars } = this.#mechanics.snapshot();
    return { arrays: { ...arrays, ...stateToArrays(this.#network.state) }, scalars };
  }

  restore(stored: StepperState): void {
    const network = this.#network;
    const state = stateFromArrays(stored.arrays, network.state.populations.length);
    this.#hold(network.endsOf(state));
    this.#mechanics.restore(stored);
    network.accept(state, this.#mechanics.configuration());
  }

  /** Gives the forces these links. Returns whether any of them changed. */
  #hold(lists: readonly LinkEnds[]): boolean {
    const changed = lists.flatMap((ends, at) => ends === this.#held[at] ? [] : [at]);
    for (const at of changed) this.#forces[at].setEnds(lists[at]);
    this.#held = lists;
    return changed.length > 0;
  }
}
