// When fibers have too few nodes for their bends.

/** Of the tangents' last Chebyshev coefficients. The paper's own network stays near 7e-3. */
export const UNDER_RESOLVED_TAIL: number = 2e-2;

export function underResolvedWarning(nodes: number): string {
  return `some fibers bend too sharply for numerics.nodes = ${nodes}: chebyshev_tail has passed ` +
    `${UNDER_RESOLVED_TAIL}. Check the result against a run with more nodes.`;
}
