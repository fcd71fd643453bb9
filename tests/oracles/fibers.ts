// The inter-fiber velocity by direct sums, with each nearby fiber's line integral refined until exact.

import { interpolant, nodesOf, plus, weightsOf } from "../../validation/support/curves.ts";
import { lineIntegral } from "../../validation/support/line_integral.ts";
import { addKernel, ewaldSum, images, rpy } from "./ewald.ts";

export function triplesOf(flat) {
  return Array.from({ length: flat.length / 3 }, (_, i) => [...flat.slice(3 * i, 3 * i + 3)]);
}

/** As a backend gives it, where no target is within 4b of another fiber. */
export function interFiberVelocity(
  { lengths, nodes, sphereRadius: b, box },
  { positions, forceDensity, strain },
) {
  const weights = weightsOf(nodes), points = triplesOf(positions), size = 3 * nodes;
  const forces = triplesOf(forceDensity).map((f, at) =>
    f.map((x) => x * weights[at % nodes] * lengths[Math.floor(at / nodes)] / 2)
  );
  const velocities = box ? ewaldSum(points, forces, box, strain, b) : points.map(() => [0, 0, 0]);

  lengths.forEach((length, fiber) => {
    const half = length / 2, first = fiber * nodes;
    const position = interpolant(positions.slice(size * fiber, size * (fiber + 1))),
      centre = position(0);
    const line = {
      position: (eta) => plus(position(eta), centre, -1).map((x) => x / half),
      force: interpolant(forceDensity.slice(size * fiber, size * (fiber + 1))),
      sphereRadius: b / half,
    };
    points.forEach((target, point) => {
      const offset = plus(target, centre, -1);
      for (
        const { image, isHome } of box
          ? images(offset, box, strain, 2.2 * half)
          : [{ image: offset, isHome: true }]
      ) {
        const u = velocities[point];
        for (let q = first; box && q < first + nodes; q++) {
          const r = plus(plus(image, centre), points[q], -1);
          addKernel(u, rpy(Math.hypot(...r), b).map((x) => -x), r, forces[q]);
        }
        if (isHome && Math.floor(point / nodes) === fiber) continue;
        lineIntegral(line, image.map((x) => x / half)).forEach((x, d) => u[d] += x);
      }
    });
  });
  return velocities.flat();
}

/** Gently curved fibers with smooth forces, centred at random in `region`. */
export function suspension(random, lengths, nodes, region) {
  const positions = [], forceDensity = [], signed = () => [0, 1, 2].map(() => 2 * random() - 1);
  for (const length of lengths) {
    const centre = region.map((side) => side * random()),
      [a, other, f0, f1, f2] = [0, 1, 2, 3, 4].map(signed);
    const t = a.map((x) => x / Math.hypot(...a)),
      across = plus(other, t, -(other[0] * t[0] + other[1] * t[1] + other[2] * t[2]));
    const n = across.map((x) => x / Math.hypot(...across)), turn = 0.1 + 0.7 * random();
    for (const eta of nodesOf(nodes)) {
      positions.push(
        ...plus(
          plus(centre, t, length / 2 * Math.sin(turn * eta) / turn),
          n,
          length / 2 * (1 - Math.cos(turn * eta)) / turn,
        ),
      );
      forceDensity.push(...plus(plus(f0, f1, eta), f2, eta * eta));
    }
  }
  return { positions, forceDensity };
}
