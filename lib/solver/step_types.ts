// What goes into a time step and what comes out.

export interface StepConditions {
  readonly dt: number;
  /** The background flow (γ̇ y, 0, 0) and the whole strain, both at the step's midpoint. */
  readonly shearRate: number;
  readonly strain: number;
  /** Use local drag alone, whatever the model says. */
  readonly localDrag?: boolean;
}

/**
 * A stress tensor, row by row: xx, xy, xz, yx, …, zz. Entry ab is −(1/V) Σ w f_a X_b at the
 * midpoint, so that entry 1 is `stress_xy`.
 */
export type Stress = readonly number[];

export interface StepReport {
  readonly constraintStress: Stress;
  readonly bendingStress: Stress;
  readonly linkStress: Stress;
  readonly gmresIterations: number;
  /** The relative residual before the first iteration (1) and after each; empty without GMRES. */
  readonly gmresResiduals: readonly number[];
  /** Evaluations of the nonlocal mobility. */
  readonly hydroEvaluations: number;
  /** Mean and maximum over the fibers of each one's root-mean-square speed. */
  readonly meanSpeed: number;
  readonly maxSpeed: number;
  /** The largest | |dX/ds| − 1 | of the centreline interpolants at the nodes. */
  readonly inextensibilityError: number;
  /** The largest of the tangents' last two Chebyshev coefficients, over all fibers. */
  readonly chebyshevTail: number;
  /** Wall time by phase. The keys are labels for display. */
  readonly phaseSeconds: Readonly<Record<string, number>>;
}

/** All that the next steps depend on. Store both records whole, whatever their keys. */
export interface StepperState {
  readonly arrays: Readonly<Record<string, Float64Array>>;
  readonly scalars: Readonly<Record<string, number>>;
}
