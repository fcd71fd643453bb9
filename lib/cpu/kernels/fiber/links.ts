// Cross-link forces, eq:fcl1, in O(N) an end. With X̄ the Gaussian mean of the other fiber and d the
// vector between the anchors, the force density is −K (1 − ℓ/|d|) δ(s − s*) (X(s) − X̄). Each end
// is summed by its own fiber, so no two threads write one force.

import type { F64s } from "../arrays";
import { fma, fnma, mul, splat, sub } from "../f64x2";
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

/**
 * Writes the force density of this fiber's links, and their share of Σ w f ⊗ X. Each end takes its
 * arm from the middle of its link, which leaves the sum of the two the same in any periodic image.
 */
export function linkForce(step: Step, fiber: i32, force: F64s, moment: F64s, scratch: F64s): void {
  const links = step.links, row = step.operators.row;
  const shape = step.midPositions.from(3 * row * fiber), perLength = 1 / step.halfLength[fiber];
  const x1 = shape[0], y1 = shape[row], z1 = shape[2 * row];
  const stiffness = scratch, shifts = stiffness.from(row);
  force.clear(3 * row);
  scratch.clear(row + 10);
  for (let end = links.firstOfFiber[fiber]; end < links.firstOfFiber[fiber + 1]; end++) {
    const own = links.anchors.from(6 * end), other = links.anchors.from(6 * links.partner[end]);
    const image = links.image.from(3 * end), shiftY = <f64> image[1] * links.boxY;
    const shiftX = <f64> image[0] * links.boxX + step.strain * shiftY;
    const shiftZ = <f64> image[2] * links.boxZ;
    const dx = other[0] + shiftX - own[0], dy = other[1] + shiftY - own[1];
    const dz = other[2] + shiftZ - own[2], distance = sqrt(dx * dx + dy * dy + dz * dz);
    // Anchors that coincide give the spring no direction, and so no force from its rest length.
    const spring = links.stiffness * (distance > 0 ? 1 - links.restLength / distance : 1);

    // The partner's mean, from this fiber's first node.
    const x = other[3] + shiftX - x1, y = other[4] + shiftY - y1, z = other[5] + shiftZ - z1;
    const gaussian = links.siteRows.from((3 * links.site[end] + 2) * row);
    const scale = splat(spring * perLength);
    for (let p = 0; p < row; p += 2) {
      const pull = mul(scale, gaussian.vector(p));
      stiffness.setVector(p, f64x2.add(stiffness.vector(p), pull));
      force.setVector(p, fma(pull, splat(x), force.vector(p)));
      force.setVector(row + p, fma(pull, splat(y), force.vector(row + p)));
      force.setVector(2 * row + p, fma(pull, splat(z), force.vector(2 * row + p)));
    }

    const ownX = own[3] - x1, ownY = own[4] - y1, ownZ = own[5] - z1;
    const middleXY = f64x2(0.5 * (x + ownX), 0.5 * (y + ownY)), middleZ = 0.5 * (z + ownZ);
    subtractArm(shifts, spring * (x - ownX), middleXY, middleZ);
    subtractArm(shifts.from(3), spring * (y - ownY), middleXY, middleZ);
    subtractArm(shifts.from(6), spring * (z - ownZ), middleXY, middleZ);
  }
  for (let start = 0; start < 3 * row; start += row) {
    for (let p = 0; p < row; p += 2) {
      const arm = sub(shape.vector(start + p), shape.splat(start));
      force.setVector(start + p, fnma(stiffness.vector(p), arm, force.vector(start + p)));
    }
  }
  forceMoment(step, fiber, force, moment, shifts.from(10));
  for (let entry = 0; entry < 9; entry++) moment[entry] += shifts[entry];
}

/** @inline */
function subtractArm(momentRow: F64s, force: f64, armXY: v128, armZ: f64): void {
  momentRow.setVector(0, fnma(splat(force), armXY, momentRow.vector(0)));
  momentRow[2] -= force * armZ;
}
