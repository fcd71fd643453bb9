// The end of an evaluation, a block of slots an item: each point adds up its entries, and then the
// far field or, in an unbounded fluid, all the fibers that did not list it.

import { exists, type F64s, type Vectors } from "../../engine/kernels/arrays";
import { add, narrow, splat } from "../../engine/kernels/f32x4";
import { type Evaluation, SLOT_BLOCK } from "../layout";
import { blockEnd, inField } from "./geometry";
import { placesOf } from "./levels";
import { addDirect } from "./rpy";
import { interpolate } from "./stencils";

export function gatherVelocity(job: Evaluation, block: i32, scratch: F64s): void {
  const search = job.search, geometry = search.geometry, row = geometry.row;
  const results = job.results, end = blockEnd(geometry, block);
  for (let slot = block * SLOT_BLOCK; slot < end; slot++) {
    let u = splat(0);
    for (let at = search.starts[slot], last = search.starts[slot + 1]; at < last; at++) {
      u = add(u, results[at]);
    }
    if (exists(job.grid)) u = add(u, interpolate(job.grid, slot));
    const out = job.velocity.from(inField(geometry, slot));
    out[0] = f32x4.extract_lane(u, 0);
    out[row] = f32x4.extract_lane(u, 1);
    out[2 * row] = f32x4.extract_lane(u, 2);
  }
  if (exists(job.grid)) return;
  for (let slot = block * SLOT_BLOCK; slot < end; slot += 4) {
    addUnlisted(job, slot, min(4, end - slot), scratch);
  }
}

/** For up to four slots from `first` on. The fibers' shares are added up in f64. */
function addUnlisted(job: Evaluation, first: i32, lanes: i32, scratch: F64s): void {
  const search = job.search, geometry = search.geometry, nodes = geometry.nodes, row = geometry.row;
  const sources = geometry.fibersByCell.count, b = <f32> geometry.sphereRadius;
  const points = scratch, totals = points.from(12), targets = totals.from(12).cast<v128>();
  // `listed` has a byte a fiber, with a bit for each lane that it has listed.
  const sum = targets.from(3), listed = sum.from(3).cast<u8>();
  points.clear(24), listed.clear(sources);
  for (let k = 0; k < lanes; k++) {
    const node = geometry.positions.from(inField(geometry, first + k));
    for (let axis = 0; axis < 3; axis++) points[4 * axis + k] = geometry.scale * node[axis * row];
    for (let at = search.starts[first + k]; at < search.starts[first + k + 1]; at++) {
      const fiber = <i32> f32x4.extract_lane(job.results[at], 3);
      listed[fiber] = <u8> (<i32> listed[fiber] | 1 << k);
    }
  }
  for (let fiber = 0; fiber < sources; fiber++) {
    for (let axis = 0; axis < 3; axis++) {
      const centre = geometry.centres.splat(4 * fiber + axis), values = points.from(4 * axis);
      targets[axis] = narrow(
        f64x2.sub(values.vector(0), centre),
        f64x2.sub(values.vector(2), centre),
      );
      sum[axis] = splat(0);
    }
    addDirect(
      b,
      targets,
      placesOf(geometry.levels, fiber),
      job.forces.from(nodes * fiber),
      nodes,
      sum,
    );
    addLanes(sum, listed[fiber], totals);
  }
  for (let k = 0; k < lanes; k++) {
    const out = job.velocity.from(inField(geometry, first + k));
    for (let axis = 0; axis < 3; axis++) out[axis * row] += totals[4 * axis + k];
  }
}

/** Adds three vectors to three rows of four, but for the lanes whose bit is set in `skipped`. @inline */
function addLanes(sum: Vectors, skipped: i32, totals: F64s): void {
  const kept = i32x4.eq(v128.and(i32x4.splat(skipped), i32x4(1, 2, 4, 8)), i32x4.splat(0));
  for (let axis = 0; axis < 3; axis++, totals = totals.from(4)) {
    const u = v128.and(kept, sum[axis]), high = f32x4.shuffle(u, u, 2, 3, 2, 3);
    totals.setVector(0, f64x2.add(totals.vector(0), f64x2.promote_low_f32x4(u)));
    totals.setVector(2, f64x2.add(totals.vector(2), f64x2.promote_low_f32x4(high)));
  }
}
