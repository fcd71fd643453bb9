// Fibers as functions of η ∈ [−1, 1]. Written apart from the solver's own operators, so that the
// studies do not check those against themselves.

export type Point = number[];

export function nodesOf(count: number): number[] {
  return Array.from({ length: count }, (_, p) => -Math.cos(Math.PI * (p + 0.5) / count));
}

/** Fejér's weights for those nodes. */
export function weightsOf(count: number): number[] {
  return Array.from({ length: count }, (_, p) => {
    let sum = 1;
    for (let k = 1; 2 * k < count; k++) {
      sum -= 2 * Math.cos(2 * k * Math.PI * (p + 0.5) / count) / (4 * k * k - 1);
    }
    return 2 * sum / count;
  });
}

/** The polynomial through x, y, z triples at the nodes, by the barycentric formula. */
export function interpolant(triples: ArrayLike<number>): (eta: number) => Point {
  const nodes = nodesOf(triples.length / 3);
  const weights = nodes.map((node, p) => (-1) ** p * Math.sqrt(1 - node * node));
  return (eta) => {
    let x = 0, y = 0, z = 0, total = 0;
    for (let p = 0; p < nodes.length; p++) {
      const term = weights[p] / (eta - nodes[p] || 1e-200);
      x += term * triples[3 * p], y += term * triples[3 * p + 1], z += term * triples[3 * p + 2];
      total += term;
    }
    return [x / total, y / total, z / total];
  };
}

export const plus = (a: Point, b: Point, factor: number = 1): Point =>
  a.map((x, d) => x + factor * b[d]);
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const unit = (a: Point): Point => a.map((x) => x / norm(a));

const PANEL_NODES = nodesOf(20), PANEL_WEIGHTS = weightsOf(20);

/** ∫ f dη over one panel, on which f must be smooth. */
export function integrate(f: (eta: number) => Point, low: number, high: number): Point {
  const half = (high - low) / 2;
  return PANEL_NODES.reduce(
    (sum, node, i) => plus(sum, f(low + half * (node + 1)), half * PANEL_WEIGHTS[i]),
    [0, 0, 0],
  );
}

/** The nodes of a fiber of length 2 with these tangents, from the origin. */
export function centreline(tangents: readonly number[]): number[] {
  const tangent = interpolant(tangents);
  return nodesOf(tangents.length / 3).flatMap((eta) =>
    plus(integrate(tangent, -1, (eta - 1) / 2), integrate(tangent, (eta - 1) / 2, eta))
  );
}

const FINE_NODES = nodesOf(80), FINE_WEIGHTS = weightsOf(80);

/** The L² distance between two fibers of length 2, whatever their node counts. */
export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const [first, second] = [interpolant(a), interpolant(b)];
  return Math.sqrt(
    FINE_NODES.reduce(
      (sum, eta, i) => sum + FINE_WEIGHTS[i] * norm(plus(first(eta), second(eta), -1)) ** 2,
      0,
    ),
  );
}
