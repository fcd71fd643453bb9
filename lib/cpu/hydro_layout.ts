// Layouts of the inter-fiber kernels. All lengths are scaled: see lib/hydro/scaling.ts.
//
// A *point* is node p of fiber i, numbered i · nodes + p. A *segment* is four nodes of one level as
// six f32 vectors: x, y, z from the fiber's centre, then the weighted force. An *entry* is one
// vector: the offset from a fiber image's centre to a target in f32, and an i32 that names a source.

export const HYDRO_CONSTANTS = {
  SEGMENT: 6,
  // The low two bits of a fiber entry's source. The rest is a fiber, or a close pair's number.
  OWN_FIBER: 0,
  MIDDLE_LEVEL: 1,
  FINE_LEVEL: 2,
  CLOSE_PAIR: 3,
  // Words of `Search.counts`.
  ENTRY_COUNT: 0,
  PAIR_COUNT: 16,
  CANDIDATE_COUNT: 32,
  /** Entries that a thread collects before it moves them to the shared list. */
  STAGED_ENTRIES: 4096,
  /** Sorted targets in one item of the near field. */
  TARGET_BLOCK: 32,
  /** Terms of the polynomials that give the spreading kernel. */
  STENCIL_TERMS: 10,
  /** Vectors in a point's stencil: its first grid point, then eight weights an axis. */
  STENCIL: 7,
} as const;

export const HYDRO_RECORDS = {
  /** A counting sort: bin b holds order[starts[b]] up to order[starts[b + 1]], ascending. */
  Sort: { count: "i32", bins: "i32", keys: "I32s", starts: "I32s", order: "I32s" },

  /** One grid along the fibers: see lib/hydro/quadrature_levels.ts. */
  Level: {
    segments: "i32",
    /** Its nodes for each node of the level before. */
    refinement: "f32",
    resample: "F32s",
    weights: "F32s",
    radii: "F32s",
    /** Fiber after fiber. */
    sources: "Vectors",
    /** The next finer level; address 0 after the last. */
    next: "Level",
  },

  Geometry: {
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
    levels: "Level",
    /** Four numbers a fiber or point. Centres are midpoints of the chord between the end nodes. */
    centres: "F64s",
    wrappedCentres: "F64s",
    wrappedPoints: "F64s",
    /** Four numbers a fiber: half its chord, and how far from the chord a target can matter. */
    capsules: "F32s",
    fibersByCell: "Sort",
    pointsByCell: "Sort",
  },

  Search: {
    geometry: "Geometry",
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
  },

  CloseQuadrature: {
    search: "Search",
    /** Values → Chebyshev coefficients as an operator, and as plain rows. */
    toSeries: "F64s",
    seriesRows: "F64s",
    weights: "F64s",
    dragCoefficients: "F64s",
    includeFinitePart: "i32",
    finitePart: "FinitePart",
    panelNodes: "i32",
    panelGrid: "F64s",
    panelWeights: "F64s",
    panelRadii: "F64s",
    /** Chebyshev moments of a kernel → weights at a panel's nodes. */
    momentsToWeights: "F64s",
  },

  /** Radices, and the twiddle factors of each pass as (cos, sin). */
  Fft: { size: "i32", passes: "i32", radices: "I32s", twiddles: "F32s" },

  /** The far field. A grid point is one vector (x, y, z, 0); a mode is two, real and imaginary. */
  Grid: {
    geometry: "Geometry",
    x: "Fft",
    y: "Fft",
    z: "Fft",
    width: "i32",
    /** Vectors in a row and in a plane, with the ghost points that stencils overhang. */
    rowStride: "i32",
    planeStride: "i32",
    /** Each z plane holds either its modes, as [kx][ky ≥ 0], or its velocities, as [y][x]. */
    planes: "Vectors",
    stencilPolynomials: "Vectors",
    stencils: "Vectors",
    pointsByPlane: "Sort",
    /** The weighted force at each point. */
    forces: "Vectors",
    xi: "f64",
    /** By FFT index: the deconvolution, times the Gaussian for x and z, and 8π/V for x. */
    factorsX: "F32s",
    factorsY: "F32s",
    factorsZ: "F32s",
  },

  Evaluation: {
    search: "Search",
    /** Address 0 in an unbounded fluid. */
    grid: "Grid",
    forceDensity: "F64s",
    velocity: "F64s",
    /** Pairs of vectors, A and C of the smooth part, from the highest power down. */
    smoothTerms: "i32",
    smoothPolynomials: "Vectors",
    /** By sorted target. */
    nearVelocity: "Vectors",
  },
} as const;
