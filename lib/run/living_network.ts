// A network whose links come and go and whose fibers turn over: its state, and what is read from it.

import { randomFiber, straightFibers } from "../input/centrelines.ts";
import { findBundles } from "../kinetics/bundles.ts";
import { Kinetics } from "../kinetics/kinetics.ts";
import { joinLinks } from "../kinetics/link_lists.ts";
import type { Shapes } from "../kinetics/lives.ts";
import { Sites } from "../kinetics/sites.ts";
import type { NetworkState } from "../kinetics/state.ts";
import type { Birth, FiberMaker } from "../kinetics/turnover.ts";
import {
  LINK_SIZE,
  type NetworkLinks,
  PERMANENT,
  type SingleEnds,
  type Spring,
  type Structure,
} from "../kinetics/types.ts";
import type { LinkEnds } from "../links/binding.ts";
import { linkSpans } from "../links/link_spans.ts";
import { type Configuration, fiberLengths, type Model } from "../model.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { quadratureWeights } from "../spectral/chebyshev.ts";

export class LivingNetwork {
  /** The species, and then the permanent links if there are any. */
  readonly springs: readonly (Spring & { readonly name: string })[];
  readonly #model: Model;
  readonly #kinetics: Kinetics;
  readonly #lengths: Float64Array;
  readonly #weights: Float64Array;
  readonly #sites: readonly Sites[];
  /** The places of each population's links, so that links which stay the same are one object. */
  readonly #ends = new WeakMap<Int32Array, LinkEnds>();
  #state: NetworkState;
  #fibers: Configuration;
  #structure?: Structure;

  constructor(loaded: LoadedScenario, warn: (message: string) => void) {
    const { model, configuration, scenario: { domain } } = loaded, living = loaded.living!;
    const { nodes, links } = this.#model = model;
    const makeFiber: FiberMaker = (length, corner, random) =>
      straightFibers([randomFiber(corner, random)], length, nodes);
    this.springs = [...living.species, ...links ? [{ ...links, name: PERMANENT }] : []];
    this.#kinetics = new Kinetics(living, { nodes, makeFiber, warn });
    this.#lengths = fiberLengths(model);
    this.#weights = quadratureWeights(nodes);
    this.#sites = living.species.map(({ siteSpacing }) => new Sites(this.#lengths, siteSpacing));
    this.#fibers = configuration;
    this.#state = this.#kinetics.start(this.#shapes(domain?.initial_strain ?? 0), links);
  }

  get state(): NetworkState {
    return this.#state;
  }

  get speciesNames(): string[] {
    return this.springs.map(({ name }) => name);
  }

  get structure(): Structure {
    const { populations, permanent, replacedFibers } = this.#state;
    return this.#structure ??= {
      links: populations.map(({ links }) => links.length / LINK_SIZE),
      singleEnds: populations.map(({ singles }) => singles.length),
      permanentLinks: permanent.sA.length,
      replacedFibers,
      ...findBundles(this.endsOf(this.#state), this.#shapes(0), this.#weights),
    };
  }

  /** What the reactions make of the present state in `dt`. It changes nothing. */
  propose(strain: number, dt: number): { state: NetworkState; births: readonly Birth[] } {
    return this.#kinetics.advance(this.#state, this.#shapes(strain), dt);
  }

  accept(state: NetworkState, fibers: Configuration): void {
    this.#state = state;
    this.#fibers = fibers;
    this.#structure = undefined;
  }

  /** One list for each of `springs`. */
  endsOf({ populations, permanent }: NetworkState): LinkEnds[] {
    const transient = populations.map(({ links }, at) => {
      if (!this.#ends.has(links)) this.#ends.set(links, this.#sites[at].ends(links));
      return this.#ends.get(links)!;
    });
    return this.#model.links ? [...transient, permanent] : transient;
  }

  /** Undefined if there is no kind of link at all. */
  links(strain: number): NetworkLinks | undefined {
    if (this.springs.length === 0) return undefined;
    const lists = this.endsOf(this.#state), ends = joinLinks(lists);
    const species = indexOfEach(lists.map(({ sA }) => sA.length));
    const force = linkSpans(ends, this.#shapes(strain)).map((span, link) => {
      const { stiffness, restLength } = this.springs[species[link]];
      return stiffness * (span - restLength);
    });
    return { ...ends, species, force };
  }

  singleEnds(): SingleEnds {
    const lists = this.#state.populations.map(({ singles }) => singles);
    const species = indexOfEach(lists.map(({ length }) => length));
    const sites = lists.flatMap((singles) => [...singles]);
    return {
      species,
      fiber: species.map((one, end) => this.#sites[one].fiber[sites[end]]),
      s: Float64Array.from(sites, (site, end) => this.#sites[species[end]].arclength(site)),
    };
  }

  #shapes(strain: number): Shapes {
    const { box } = this.#model;
    return { ...this.#fibers, lengths: this.#lengths, cell: box && { box, strain } };
  }
}

/** For lists of these lengths laid end to end, the list that each entry came from. */
function indexOfEach(lengths: readonly number[]): Int32Array {
  const indices = new Int32Array(lengths.reduce((sum, length) => sum + length, 0));
  lengths.reduce((at, length, list) => (indices.fill(list, at, at + length), at + length), 0);
  return indices;
}
