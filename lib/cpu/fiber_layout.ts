// Layouts of the fiber solver's kernels. See layout.ts for the terms.

export const FIBER_CONSTANTS = {
  // Columns of `Step.measures`, which has a row a fiber. Stresses are Σ w f ⊗ X, nine numbers each.
  CONSTRAINT_STRESS: 0,
  BENDING_STRESS: 9,
  LINK_STRESS: 18,
  SPEED: 27,
  STRETCH: 28,
  CHEBYSHEV_TAIL: 29,
  /** The largest angle that a tangent turned through. */
  ROTATION: 30,
  /** How far the fiber went back on its last step, in radians or in lengths. */
  REVERSAL: 31,
  /** Σ |f|² over the nodes, and Σ −e · e′ if positive, e and e′ being `defect` and `newDefect`. */
  FORCE_SIZE: 32,
  FLIPPED_DEFECT: 33,
  MEASURES: 40,
  /** Rows in a fiber's resistance: τx, τy, τz, across, along. See kernels/fiber/drag.ts. */
  RESISTANCE_ROWS: 5,
  /** Numbers in one item of the kernel `combine`. */
  VECTOR_BLOCK: 1024,
} as const;

export const FIBER_RECORDS = {
  /** The finite part on η ∈ [−1, 1]: see lib/fiber/finite_part.ts. */
  FinitePart: {
    nodes: "i32",
    row: "i32",
    stokesletWeights: "F64s",
    localTerms: "F64s",
    curvatureWeights: "F64s",
    derivative: "F64s",
  },

  /** Operators on η ∈ [−1, 1], the same for every fiber: see lib/fiber/kinematics.ts. */
  Operators: {
    nodes: "i32",
    row: "i32",
    /** Padded lengths of the grid of 2N nodes, and of half the grid of N. */
    fineRow: "i32",
    halfRow: "i32",
    /** Row length of the Schur complement, and the doubles in a fiber's block of factors. */
    matrixRow: "i32",
    blockSize: "i32",
    ones: "F64s",
    /** Linear in η, from 0 at the first node to 1 at the last. */
    ramp: "F64s",
    weights: "F64s",
    derivative: "F64s",
    integral: "F64s",
    bending: "F64s",
    lastCoefficients: "F64s",
    upsample: "F64s",
    basis: "F64s",
    basisAdjoint: "F64s",
    motion: "F64s",
    motionAdjoint: "F64s",
    /** The part that acts on even functions, then the part that acts on odd ones. */
    foldedMotion: "F64s",
    foldedMass: "F64s",
    foldedBending: "F64s",
    finitePart: "FinitePart",
  },

  /** Link ends, sorted by fiber. */
  LinkEnds: {
    stiffness: "f64",
    restLength: "f64",
    /** The lattice vectors are (boxX, 0, 0), (strain boxY, boxY, 0) and (0, 0, boxZ). */
    boxX: "f64",
    boxY: "f64",
    boxZ: "f64",
    firstOfFiber: "I32s",
    partner: "I32s",
    /** The image in which this end sees its partner, three numbers an end. */
    image: "I32s",
    site: "I32s",
    /** Three rows a site: interpolation weights, the Gaussian times the weights, the Gaussian. */
    siteRows: "F64s",
    /** Six numbers an end: its anchor point, and the Gaussian mean of its fiber around that. */
    anchors: "F64s",
  },

  Step: {
    operators: "Operators",
    links: "LinkEnds",
    dt: "f64",
    shearRate: "f64",
    strain: "f64",
    /** 8πμ. */
    dragScale: "f64",
    /** 1 if the state before the current one is known, else 0. */
    history: "f64",
    /** 1 to extrapolate the bending force from its own history, else 0: see kernels/fiber/step.ts. */
    lagBending: "f64",

    // One entry a fiber, or three, or a row.
    halfLength: "F64s",
    bendingScale: "F64s",
    uniformForce: "F64s",
    dragCoefficients: "F64s",

    // Fields of the state: before, now and next. Forces lag the shape by half a step.
    oldPositions: "F64s",
    positions: "F64s",
    newPositions: "F64s",
    oldTangents: "F64s",
    tangents: "F64s",
    newTangents: "F64s",
    oldBending: "F64s",
    bending: "F64s",
    newBending: "F64s",
    oldLambda: "F64s",
    lambda: "F64s",
    newLambda: "F64s",
    /** The force of the block-diagonal solve less the extrapolated force. */
    defect: "F64s",
    newDefect: "F64s",

    // Fields of the step.
    midPositions: "F64s",
    midTangents: "F64s",
    /** The known forces: bending at the start of the step, links, and the uniform force. */
    load: "F64s",
    /** The flow that the fiber's local drag sees: background and nonlocal. */
    ambient: "F64s",
    velocity: "F64s",
    /** Input and output of the flow between fibers, then of the finite part, without 1/8πμ. */
    force: "F64s",
    interVelocity: "F64s",
    ownForce: "F64s",
    intraVelocity: "F64s",
    /** The vectors that a GMRES kernel reads and writes. */
    input: "F64s",
    output: "F64s",

    /** One block a fiber, see kernels/fiber/factors.ts. */
    factors: "F64s",
    measures: "F64s",
  },

  /** target ← keep · target + add · source, then the sum of target · probe for each block. */
  Combination: {
    length: "i32",
    keep: "f64",
    add: "f64",
    target: "F64s",
    source: "F64s",
    probe: "F64s",
    sums: "F64s",
  },
} as const;
