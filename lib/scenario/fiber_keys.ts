// The keys of a group of fibers.

import * as limits from "../limits.ts";
import { index, path, positive, sides, vector, z } from "./key_types.ts";

const straightFiber = z.strictObject({
  center: vector.describe("The fiber's midpoint."),
  direction: vector.describe("The direction in which s grows, of any length but zero."),
});

export const fiberGroup = z.strictObject({
  length: positive.describe("The length L of each fiber."),
  radius: positive.describe("The radius εL."),
  bending_stiffness: positive.describe("The bending modulus κ."),
  taper: z.union([positive.max(1), z.literal("ellipsoidal")]).default(0.1).describe(
    "The share δ of the length over which each end tapers, or an ellipsoidal shape.",
  ),
  force_density: vector.default([0, 0, 0]).describe("A uniform force per length, such as gravity."),
  lifetime: positive.optional().describe("The mean time until a fiber is replaced by a new one."),
  count: z.int().min(1).max(limits.MAX_FIBERS).optional().describe(
    "This many straight fibers, with uniformly random centres and directions.",
  ),
  region: sides.optional().describe(
    "With `count`: centres lie between the origin and this corner. Default: `domain.box`.",
  ),
  straight: z.array(straightFiber).min(1).max(limits.MAX_FIBERS).optional().describe(
    "Straight fibers, placed one by one.",
  ),
  file: path.optional().describe("Fibers from a CSV file or a plain file of three columns."),
  tangents_file: path.optional().describe("The tangents that go with a plain `file`."),
  file_nodes: z.int().min(limits.MIN_FILE_NODES).max(limits.MAX_FILE_NODES).optional().describe(
    "Rows a fiber in a plain `file`. Default: `numerics.nodes`.",
  ),
  file_range: z.tuple([index, index]).readonly().optional().describe(
    "The first and last fiber to take from `file`, counted from 0. Default: all of them.",
  ),
});
