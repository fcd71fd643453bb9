// Keeps count of the ends on each site and of the linkers, and gathers a `Population`.

import { RunError } from "../errors.ts";
import { formatCount } from "../format.ts";
import type { Landscape } from "./landscape.ts";
import { LINK_SIZE, type Population } from "./types.ts";

/** Its first end is on site a. Its second is on the image (i, j, k) of site b, or free at −1. */
export interface Linker {
  a: number;
  b: number;
  i: number;
  j: number;
  k: number;
}

export function singleAt(site: number): Linker {
  return { a: site, b: -1, i: 0, j: 0, k: 0 };
}

export function forEachLinker({ singles, links }: Population, visit: (one: Linker) => void): void {
  for (let at = 0; at < links.length; at += LINK_SIZE) {
    visit({ a: links[at], b: links[at + 1], i: links[at + 2], j: links[at + 3], k: links[at + 4] });
  }
  for (let at = 0; at < singles.length; at++) visit(singleAt(singles[at]));
}

export function tooMany(what: "links" | "single ends", limit: number): RunError {
  const cure = what === "links" ? "second_bind_rate or reach" : "bind_rate";
  return new RunError(
    `the linkers have grown past the limit of ${formatCount(limit)} ${what}. ` +
      `Lower their ${cure}, or give them a site_capacity.`,
  );
}

export class BoundLinkers {
  readonly #land: Landscape;
  readonly #limit: number;
  readonly #held: Int32Array;
  readonly #singles: number[] = [];
  readonly #links: number[] = [];
  #singleCount: number = 0;
  #linkCount: number = 0;

  constructor(land: Landscape, limit: number) {
    this.#land = land;
    this.#limit = limit;
    this.#held = new Int32Array(land.sites.count);
  }

  hasRoom(site: number): boolean {
    return this.#held[site] < this.#land.species.siteCapacity;
  }

  /** Counts a linker in with 1, or out with −1. Throws `RunError` past the limit. */
  count({ a, b }: Linker, change: 1 | -1): void {
    this.#held[a] += change;
    if (b < 0) {
      if ((this.#singleCount += change) > this.#limit) throw tooMany("single ends", this.#limit);
    } else {
      this.#held[b] += change;
      if ((this.#linkCount += change) > this.#limit) throw tooMany("links", this.#limit);
    }
  }

  /** Puts a linker in the population. Its fibers must outlive the step. */
  keep({ a, b, i, j, k }: Linker): void {
    if (b < 0) this.#singles.push(this.#renumbered(a));
    else this.#links.push(this.#renumbered(a), this.#renumbered(b), i, j, k);
  }

  population(): Population {
    return { singles: new Int32Array(this.#singles), links: new Int32Array(this.#links) };
  }

  /** A newborn fiber takes over the sites of the one that it replaces. */
  #renumbered(site: number): number {
    const { sites: { fiber, first }, lives } = this.#land, life = fiber[site];
    return site - first[life] + first[lives.fiber[life]];
  }
}
