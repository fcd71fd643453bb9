// Compares a device with the CPU on a small case that reaches every kernel, so that a bad driver
// cannot give plausible numbers.

import { BackendError } from "../lib/errors.ts";
import { formatNumber } from "../lib/format.ts";
import type { BackendFactory, HydroProblem } from "../lib/hydro/backend.ts";
import { evaluateOnce } from "../lib/hydro/evaluate.ts";
import { chebyshevNodes } from "../lib/spectral/chebyshev.ts";

const FIBERS = 40, NODES = 16, STRAIN = 0.3;
const SELF_TEST_TOLERANCE = 1e-3;

/** The largest relative difference, in a box and without one. Throws if it is past the tolerance. */
export async function selfTest(backend: BackendFactory): Promise<number> {
  // Straight fibers that cross near one point, so that some pairs are close.
  const positions = Array.from(
    { length: FIBERS },
    (_, i) =>
      [...chebyshevNodes(NODES)].flatMap((eta) => {
        const z = (2 * i + 1) / FIBERS - 1, r = Math.sqrt(1 - z * z);
        const direction = [r * Math.cos(2.4 * i), r * Math.sin(2.4 * i), z];
        return direction.map((t, axis) => eta * t + 0.3 * Math.sin(7 * i + 2 * axis * i + axis));
      }),
  ).flat();
  const evaluation = {
    positions,
    forceDensity: positions.map((x, at) => Math.cos(2 * x + at % 3)),
    strain: STRAIN,
  };
  const problem: HydroProblem = {
    lengths: new Float64Array(FIBERS).fill(2),
    nodes: NODES,
    sphereRadius: 0.003,
    dragCoefficients: new Float64Array(FIBERS * NODES).fill(13),
    finitePart: true,
    maxStrain: STRAIN,
    tolerance: SELF_TEST_TOLERANCE,
  };

  // This box gets a grid with every radix of the FFT.
  let worst = 0;
  for (const box of [[3, 2.2, 2.7] as const, undefined]) {
    const expected = await evaluateOnce({ ...problem, box }, evaluation, { threads: 1 });
    const found = await evaluateOnce({ ...problem, box }, evaluation, { threads: 1, backend });
    worst = Math.max(
      worst,
      Math.hypot(...found.map((u, at) => u - expected[at])) / Math.hypot(...expected),
    );
  }
  if (worst <= SELF_TEST_TOLERANCE) return worst;
  throw new BackendError(
    `the device failed its self-test: it differs from the CPU by ${formatNumber(worst, 2)}, and ` +
      `${SELF_TEST_TOLERANCE} is allowed. Update its driver, or use --backend cpu.`,
  );
}
