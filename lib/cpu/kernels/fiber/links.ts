// Cross-link forces, eq:fcl1, in O(N) an end. With X̄ the Gaussian mean of the other fiber and d the
// vector between the anchors, the force density is −K (1 − ℓ/|d|) δ(s − s*) (X(s) − X̄). Each end
// is summed by its own fiber, so no two threads write one force.

import type { F64s, I32s } from "../arrays";
import { add, fma, fnma, mul, splat, sub, total } from "../f64x2";
import type { Step } from "../layout";
import { project } from "../products";
import { forceMoment } from "./fields";

/** Finds the anchor and the Gaussian mean of each end on this fiber. */
export function locateAnchors(step: Step, fiber: i32): void {
  const links = step.links, row = step.operators.row;
  const shape = step.midPositions.from(3 * row * fiber);
  for (let end = links.firstOfFiber[fiber]; end < links.firstOfFiber[fiber + 1]; end++) {
    const site = links.siteRows.from(3 * row * links.site[end]);
    project(site, shape, row, links.anchors.from(6 * end));
    project(site.from(row), shape, row, links.anchors.from(6 * end + 3));
  }
}

/** Ends taken at a time, so that any number of them fits in scratch memory. */
const BATCH = 256;

/**
 * Writes the force density of this fiber's links, and their share of Σ w f ⊗ X. Each end takes its
 * arm from the middle of its link, which leaves the sum of the two the same in any periodic image.
 */
export function linkForce(step: Step, fiber: i32, force: F64s, moment: F64s, scratch: F64s): void {
  const links = step.links, last = links.firstOfFiber[fiber + 1];
  const arms = scratch, springs = arms.from(12);
  force.clear(3 * step.operators.row);
  arms.clear(12);
  for (let first = links.firstOfFiber[fiber]; first < last; first += BATCH) {
    const count = min(BATCH, last - first);
    findSprings(step, fiber, first, count, springs, arms);
    addSprings(step, fiber, links.site.from(first), count, springs, force);
  }
  forceMoment(step, fiber, force, moment, springs);
  for (let entry = 0; entry < 9; entry++) moment[entry] -= arms[entry + entry / 3];
}

/**
 * For each end stores k X̄ and k, with k = K (1 − ℓ/|d|) and X̄ taken from the fiber's first node.
 * Adds its force ⊗ the link's middle to `arms`, three rows of four.
 */
function findSprings(step: Step, fiber: i32, first: i32, count: i32, out: F64s, arms: F64s): void {
  const links = step.links, row = step.operators.row;
  const shape = step.midPositions.from(3 * row * fiber), half = splat(0.5);
  const originXY = f64x2(shape[0], shape[row]), originZ = shape[2 * row];
  const alongX = f64x2(links.boxX, 0), alongY = f64x2(step.strain * links.boxY, links.boxY);
  for (let end = first; end < first + count; end++, out = out.from(4)) {
    const own = links.anchors.from(6 * end), other = links.anchors.from(6 * links.partner[end]);
    const image = links.image.from(3 * end), shiftZ = <f64> image[2] * links.boxZ;
    const shiftXY = fma(splat(<f64> image[0]), alongX, mul(splat(<f64> image[1]), alongY));
    const dXY = sub(add(other.vector(0), shiftXY), own.vector(0)), dZ = other[2] + shiftZ - own[2];
    const distance = sqrt(total(mul(dXY, dXY)) + dZ * dZ);
    // Anchors that coincide give the spring no direction, and so no force from its rest length.
    const k = links.stiffness * (distance > 0 ? 1 - links.restLength / distance : 1);

    const meanXY = sub(add(other.vector(3), shiftXY), originXY),
      meanZ = other[5] + shiftZ - originZ;
    const ownXY = sub(own.vector(3), originXY), ownZ = own[5] - originZ;
    out.setVector(0, mul(splat(k), meanXY));
    out.setVector(2, f64x2(k * meanZ, k));
    const pullXY = mul(splat(k), sub(meanXY, ownXY));
    const middleXY = mul(half, add(meanXY, ownXY)), middleZ = splat(0.5 * (meanZ + ownZ));
    addArm(arms, f64x2.shuffle(pullXY, pullXY, 0, 0), middleXY, middleZ);
    addArm(arms.from(4), f64x2.shuffle(pullXY, pullXY, 1, 1), middleXY, middleZ);
    addArm(arms.from(8), splat(k * (meanZ - ownZ)), middleXY, middleZ);
  }
}

/** @inline */
function addArm(row: F64s, force: v128, armXY: v128, armZ: v128): void {
  row.setVector(0, fma(force, armXY, row.vector(0)));
  row.setVector(2, fma(force, armZ, row.vector(2)));
}

/** force += Σ δ (k X̄ − k X), four nodes at a time. */
function addSprings(
  step: Step,
  fiber: i32,
  sites: I32s,
  count: i32,
  springs: F64s,
  force: F64s,
): void {
  const row = step.operators.row, shape = step.midPositions.from(3 * row * fiber);
  const perLength = splat(1 / step.halfLength[fiber]);
  for (let p = 0; p < row; p += 4) {
    const gaussians = step.links.siteRows.from(2 * row + p);
    let x0 = splat(0), x1 = x0, y0 = x0, y1 = x0, z0 = x0, z1 = x0, k0 = x0, k1 = x0;
    for (let end = 0, spring = springs; end < count; end++, spring = spring.from(4)) {
      const gaussian = gaussians.from(3 * row * sites[end]);
      const low = gaussian.vector(0), high = gaussian.vector(2);
      const x = spring.splat(0), y = spring.splat(1), z = spring.splat(2), k = spring.splat(3);
      x0 = fma(x, low, x0), x1 = fma(x, high, x1), y0 = fma(y, low, y0), y1 = fma(y, high, y1);
      z0 = fma(z, low, z0), z1 = fma(z, high, z1), k0 = fma(k, low, k0), k1 = fma(k, high, k1);
    }
    addPull(force, shape, p, perLength, x0, k0), addPull(force, shape, p + 2, perLength, x1, k1);
    const fy = force.from(row), ys = shape.from(row), fz = fy.from(row), zs = ys.from(row);
    addPull(fy, ys, p, perLength, y0, k0), addPull(fy, ys, p + 2, perLength, y1, k1);
    addPull(fz, zs, p, perLength, z0, k0), addPull(fz, zs, p + 2, perLength, z1, k1);
  }
}

/** @inline */
function addPull(force: F64s, shape: F64s, p: i32, scale: v128, pull: v128, k: v128): void {
  const arm = sub(shape.vector(p), shape.splat(0));
  force.setVector(p, fma(scale, fnma(k, arm, pull), force.vector(p)));
}
