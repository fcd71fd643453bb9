// The moments of a stored run and of a live one, as a flow field takes them.

import { join } from "node:path";
import { InputError } from "../errors.ts";
import { PERMANENT } from "../kinetics/types.ts";
import { allocateLinkEnds, type LinkEnds } from "../links/binding.ts";
import { fiberLengths, type Links } from "../model.ts";
import { shearAt } from "../run/flow.ts";
import type { Simulation } from "../run/simulation.ts";
import { loadScenario } from "../scenario/load.ts";
import type { Scenario } from "../scenario/schema.ts";
import { type Timing, timingOf } from "../scenario/timing.ts";
import { FILES } from "../store/files.ts";
import type { Frame } from "../store/frames.ts";
import type { RunFolder } from "../store/run_folder.ts";
import type { Moment, NamedSpring, Setting, SpeciesLinks } from "./types.ts";

/** Two lengths that differ by less than this share are the same. */
const SAME_LENGTH = 1e-6;

export class StoredMoments {
  readonly species: readonly NamedSpring[];
  readonly #run: RunFolder;
  readonly #scenario: Scenario;
  readonly #permanent: SpeciesLinks;

  constructor(run: RunFolder) {
    const links = run.links();
    this.#run = run;
    this.#scenario = run.scenario();
    this.#permanent = asOneSpecies(links);
    this.species = springsOf(this.#scenario, run.frames().species, links);
  }

  /** Reads the run's input files, which its folder holds. */
  setting(): Setting {
    const { model, timing } = loadScenario(join(this.#run.directory, FILES.scenario));
    const { nodes, lengths } = this.#run.frames(), described = fiberLengths(model);
    const isSame = nodes === model.nodes && described.length === lengths.length &&
      lengths.every((length, fiber) => Math.abs(described[fiber] / length - 1) < SAME_LENGTH);
    if (isSame) return { model, species: this.species, step: timing.step };
    throw new InputError(
      `${join(this.#run.directory, FILES.scenario)} has changed: it describes other fibers than ` +
        `${FILES.frames} holds`,
    );
  }

  of({ positions, strain, step, links }: Frame): Moment {
    const shearRate = shearRateAfter(this.#scenario, timingOf(this.#scenario), step);
    return { positions, strain, shearRate, links: links ?? this.#permanent };
  }
}

/** While it relaxes, there is no shear and only local drag. */
export function presentOf(simulation: Simulation): { setting: Setting; moment: Moment } {
  const { loaded: { scenario, timing, model }, living, strain, clock } = simulation;
  return {
    setting: {
      model: clock.relaxing ? { ...model, hydrodynamics: "local" } : model,
      species: springsOf(scenario, living?.speciesNames ?? [], model.links),
      step: clock.relaxing ? timing.relaxStep : timing.step,
    },
    moment: {
      positions: simulation.configuration().positions,
      strain,
      shearRate: clock.relaxing ? 0 : shearRateAfter(scenario, timing, clock.steps),
      links: living?.links(strain) ?? asOneSpecies(model.links),
    },
  };
}

/** The flow is on from t = 0 up to and including the moment at which it stops. */
function shearRateAfter(scenario: Scenario, timing: Timing, steps: number): number {
  const before = Math.max(steps - 1, 0);
  return shearAt(scenario, timing, before, steps - before).shearRate;
}

/** `names` are those of a living network. Any other has one species, if it has links. */
function springsOf(scenario: Scenario, names: readonly string[], links?: Links): NamedSpring[] {
  return (names.length === 0 && links ? [PERMANENT] : names).map((name, index) => {
    const table = name === PERMANENT ? scenario.links : scenario.linkers?.[index];
    if (!table) {
      throw new InputError(`${FILES.scenario} has changed: it lacks the links called "${name}"`);
    }
    return { name, stiffness: table.stiffness, restLength: table.rest_length, width: table.width };
  });
}

function asOneSpecies(links: LinkEnds = allocateLinkEnds(0)): SpeciesLinks {
  return { ...links, species: new Int32Array(links.fiberA.length) };
}
