// Layouts of the inter-fiber kernels. All lengths are scaled: see lib/hydro/scaling.ts.
//
// A *point* is node p of fiber i, numbered i · nodes + p. A *segment* is four nodes of one level as
// six f32 vectors: x, y, z from the fiber's centre, then the weighted force. An *entry* is one
// vector: the offset from a fiber image's centre to a target in f32, and an i32 that names a source.

import { Sort } from "../engine/layout.ts";
import type { KernelRecord } from "../engine/record.ts";
import { Fibers, FinitePart } from "../fiber/layout.ts";

export const SEGMENT = 6;
// The low two bits of a fiber entry's source. The rest is a fiber, or a close pair's number.
export const OWN_FIBER = 0;
export const MIDDLE_LEVEL = 1;
export const FINE_LEVEL = 2;
export const CLOSE_PAIR = 3;
// Words of `Search.counts`.
export const ENTRY_COUNT = 0;
export const PAIR_COUNT = 16;
export const CANDIDATE_COUNT = 32;
/** Entries that a thread collects before it moves them to the shared list. */
export const STAGED_ENTRIES = 4096;
/** Sorted targets in one item of the near field. */
export const TARGET_BLOCK = 32;
/** Terms of the polynomials that give the spreading kernel. */
export const STENCIL_TERMS = 10;
/** Vectors in a point's stencil: its first grid point, then eight weights an axis. */
export const STENCIL = 7;

/** One grid along the fibers: see lib/hydro/quadrature_levels.ts. */
export const Level = {
  segments: "i32",
  /** Its nodes for each node of the level before. */
  refinement: "f32",
  resample: "F32s",
  weights: "F32s",
  radii: "F32s",
  /** Fiber after fiber. */
  sources: "Vectors",
  /** The next finer level; address 0 after the last. */
  next: "self",
} as const;
export type Level = KernelRecord<typeof Level>;

export const Geometry = {
  nodes: "i32",
  row: "i32",
  fibers: "i32",
  scale: "f64",
  /** An unbounded fluid gets a box so large that no image is near. */
  boxX: "f64",
  boxY: "f64",
  boxZ: "f64",
  strain: "f64",
  cellsX: "i32",
  cellsY: "i32",
  cellsZ: "i32",
  sphereRadius: "f64",
  blendRadius: "f64",
  cutoff: "f64",
  /** The largest of the first level's radii, and the largest half length. */
  widestRadius: "f64",
  longestHalf: "f64",
  positions: "F64s",
  halfLength: "F64s",
  levels: Level,
  /** Four numbers a fiber or point. Centres are midpoints of the chord between the end nodes. */
  centres: "F64s",
  wrappedCentres: "F64s",
  wrappedPoints: "F64s",
  /** Four numbers a fiber: half its chord, and how far from the chord a target can matter. */
  capsules: "F32s",
  /** It counts only the sources, so no probe is ever a candidate. */
  fibersByCell: Sort,
  pointsByCell: Sort,
} as const;
export type Geometry = KernelRecord<typeof Geometry>;

export const Search = {
  geometry: Geometry,
  /** 0 to find only the close pairs. */
  keepEntries: "i32",
  /** 0 in an unbounded fluid, which has no segment entries. */
  periodic: "i32",
  candidateCapacity: "i32",
  entryCapacity: "i32",
  pairCapacity: "i32",
  /** What was needed, which may exceed the capacities. */
  counts: "I32s",
  entries: "Vectors",
  /** Four numbers a sorted target: where its segment entries and its fiber entries start, and end. */
  ranges: "I32s",
  /** Each point's place among the sorted targets. */
  slots: "I32s",
  /** Close pairs: target and fiber, the offset in f64, and six rows of tensor components. */
  pairMembers: "I32s",
  pairOffsets: "F64s",
  pairTensors: "F32s",
} as const;
export type Search = KernelRecord<typeof Search>;

export const CloseQuadrature = {
  search: Search,
  /** Values → Chebyshev coefficients as an operator, and as plain rows. */
  toSeries: "F64s",
  seriesRows: "F64s",
  weights: "F64s",
  dragCoefficients: "F64s",
  includeFinitePart: "i32",
  finitePart: FinitePart,
  panelNodes: "i32",
  panelGrid: "F64s",
  panelWeights: "F64s",
  panelRadii: "F64s",
  /** Chebyshev moments of a kernel → weights at a panel's nodes. */
  momentsToWeights: "F64s",
} as const;
export type CloseQuadrature = KernelRecord<typeof CloseQuadrature>;

/** Radices, and the twiddle factors of each pass as (cos, sin). */
export const Fft = { size: "i32", passes: "i32", radices: "I32s", twiddles: "F32s" } as const;
export type Fft = KernelRecord<typeof Fft>;

/** The far field. A grid point is one vector (x, y, z, 0); a mode is two, real and imaginary. */
export const Grid = {
  geometry: Geometry,
  x: Fft,
  y: Fft,
  z: Fft,
  width: "i32",
  /** Vectors in a row and in a plane, with the ghost points that stencils overhang. */
  rowStride: "i32",
  planeStride: "i32",
  /** Each z plane holds either its modes, as [kx][ky ≥ 0], or its velocities, as [y][x]. */
  planes: "Vectors",
  stencilPolynomials: "Vectors",
  stencils: "Vectors",
  pointsByPlane: Sort,
  /** The weighted force at each point. */
  forces: "Vectors",
  xi: "f64",
  /** By FFT index: the deconvolution, times the Gaussian for x and z, and 8π/V for x. */
  factorsX: "F32s",
  factorsY: "F32s",
  factorsZ: "F32s",
} as const;
export type Grid = KernelRecord<typeof Grid>;

export const Evaluation = {
  search: Search,
  /** Address 0 in an unbounded fluid. */
  grid: Grid,
  forceDensity: "F64s",
  velocity: "F64s",
  /** Pairs of vectors, A and C of the smooth part, from the highest power down. */
  smoothTerms: "i32",
  smoothPolynomials: "Vectors",
  /** By sorted target. */
  nearVelocity: "Vectors",
} as const;
export type Evaluation = KernelRecord<typeof Evaluation>;

/** The fields of the mobility beyond local drag. They are not scaled, and velocities lack 1/8πμ. */
export const Nonlocal = {
  fibers: Fibers,
  positions: "F64s",
  tangents: "F64s",
  /** Input and output of the flow between fibers. */
  force: "F64s",
  interVelocity: "F64s",
  /** Input and output of the finite part. */
  ownForce: "F64s",
  intraVelocity: "F64s",
} as const;
export type Nonlocal = KernelRecord<typeof Nonlocal>;
