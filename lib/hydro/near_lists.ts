// Finds each target's near sources once a step, and the weights of the closest (kernels/hydro).

import type { EvaluationWork } from "./backend.ts";
import type { QuadratureLevel } from "./quadrature_levels.ts";
import type { ScaledProblem } from "./scaling.ts";
import { chebyshevNodes, coefficientMatrix, quadratureWeights } from "../spectral/chebyshev.ts";
import type { Engine } from "../engine/engine.ts";
import { operatorRows, rowLength } from "../engine/fields.ts";
import { type Places, SEARCH_PHASE } from "./geometry.ts";
import { finitePartRecord } from "../fiber/records.ts";
import {
  CANDIDATE_COUNT,
  CloseQuadrature,
  ENTRY_COUNT,
  PAIR_COUNT,
  Search,
  STAGED_ENTRIES,
} from "./layout.ts";

/** Lists grow to this many times what was needed. Memory that is never written costs nothing. */
const HEADROOM = 1.4;

export interface ListOptions {
  /** The grid of a singularity-swap panel. Points have none, and no close pairs. */
  readonly panel?: QuadratureLevel;
  /** A first guess at the number of entries; 0 to keep none, and find only the close pairs. */
  readonly entries: number;
  readonly closePairs?: number;
}

export class NearLists {
  readonly record: Search;
  readonly #engine: Engine;
  readonly #geometry: Places;
  readonly #close?: CloseQuadrature;

  constructor(engine: Engine, problem: ScaledProblem, geometry: Places, options: ListOptions) {
    const points = geometry.record.pointsByCell.count;
    this.#engine = engine;
    this.#geometry = geometry;
    this.record = engine.record(Search, {
      geometry: geometry.record,
      keepEntries: Number(options.entries > 0),
      periodic: Number(options.entries > 0 && problem.box !== undefined),
      counts: engine.i32(CANDIDATE_COUNT + 1),
      ranges: engine.i32(4 * points),
      slots: engine.i32(points),
    });
    this.#reserve(options.entries, Math.max(points / 4, options.closePairs ?? 0), 256);
    this.#close = options.panel && closeRecord(engine, problem, this.record, options.panel);
  }

  get pairCount(): number {
    return this.record.counts[PAIR_COUNT];
  }

  /** Searches again with more room until everything fits. */
  async update(strain: number): Promise<void> {
    const search = this.record, { counts, geometry } = search;
    await this.#geometry.update(strain);
    do {
      counts.fill(0);
      await this.#engine.run(SEARCH_PHASE, "searchCell", search, geometry.pointsByCell.bins);
    } while (this.#reserve(counts[ENTRY_COUNT], counts[PAIR_COUNT], counts[CANDIDATE_COUNT]));
    if (this.#close) {
      await this.#engine.run("close pairs", "closeWeights", this.#close, this.pairCount);
    }
  }

  /** The pairs of nodes in one evaluation. */
  countPairs(): Pick<EvaluationWork, "splitPairs" | "directPairs"> {
    const { entries, ranges, periodic, geometry: { levels, row, fibers } } = this.record;
    const words = new Int32Array(entries.buffer, entries.byteOffset, entries.length);
    const nodesByKind = [
      0,
      4 * (levels.next?.segments ?? 0),
      4 * (levels.next?.next.segments ?? 0),
      row,
    ];
    let splitPairs = 0, directPairs = 0;
    for (let at = 0; at < ranges.length; at += 4) {
      const [start, near, end] = ranges.subarray(at, at + 3);
      splitPairs += 4 * (near - start);
      if (!periodic) directPairs += row * (fibers - (end - near));
      for (let entry = near; entry < end; entry++) {
        directPairs += nodesByKind[words[4 * entry + 3] & 3];
      }
    }
    return { splitPairs, directPairs };
  }

  /** Returns whether anything had to grow. */
  #reserve(entries: number, pairs: number, candidates: number): boolean {
    const search = this.record, engine = this.#engine, { row, levels } = search.geometry;
    const roomFor = (count: number): number => rowLength(Math.ceil(HEADROOM * count));
    let grew = false;
    if (entries > search.entryCapacity) {
      search.entries = engine.f32(4 * roomFor(entries));
      search.entryCapacity = roomFor(entries);
      grew = true;
    }
    if (pairs > search.pairCapacity) {
      search.pairMembers = engine.i32(2 * roomFor(pairs));
      search.pairOffsets = engine.f64(4 * roomFor(pairs));
      search.pairTensors = engine.f32(6 * row * roomFor(pairs));
      search.pairCapacity = roomFor(pairs);
      grew = true;
    }
    if (candidates > search.candidateCapacity) {
      search.candidateCapacity = roomFor(candidates);
      // In vectors, a candidate takes at most five, and then its segment entries and fiber entry.
      const vectors = STAGED_ENTRIES + 8 + search.candidateCapacity * (6 + levels.segments);
      engine.reserveScratch(16 * vectors);
      grew = true;
    }
    return grew;
  }
}

function closeRecord(
  engine: Engine,
  { nodes, dragCoefficients, finitePart }: ScaledProblem,
  search: Search,
  panel: QuadratureLevel,
): CloseQuadrature {
  return engine.record(CloseQuadrature, {
    search,
    toSeries: engine.f64(operatorRows(coefficientMatrix(nodes))),
    seriesRows: engine.f64(operatorRows(coefficientMatrix(nodes).transpose())),
    weights: engine.f64(quadratureWeights(nodes)),
    dragCoefficients: engine.f64(dragCoefficients),
    includeFinitePart: Number(finitePart),
    finitePart: finitePartRecord(engine, nodes),
    panelNodes: panel.nodes,
    panelGrid: engine.f64(chebyshevNodes(panel.nodes)),
    panelWeights: engine.f64(panel.weights),
    panelRadii: engine.f64(panel.radii),
    momentsToWeights: engine.f64(operatorRows(coefficientMatrix(panel.nodes).transpose())),
  });
}
