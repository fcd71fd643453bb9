// The keys of cross-links.

import * as limits from "../limits.ts";
import { index, path, positive, z } from "./key_types.ts";

export const links = z.strictObject({
  stiffness: positive.describe("The spring constant K of each link."),
  rest_length: positive.describe("The rest length ℓ. Random links bind sites closer than this."),
  width: positive.max(1).optional().describe(
    "σ/L of the Gaussian that spreads a link's force along a fiber. " +
      "Default: 0.1 below 24 nodes, 0.07 below 28, else 0.05.",
  ),
  sites: z.int().min(2).max(limits.MAX_SITES).default(16).describe(
    "Evenly spaced binding sites on each fiber, ends included.",
  ),
  count: index.max(limits.MAX_LINKS).optional().describe("This many links, bound at random."),
  file: path.optional().describe("Links from a CSV file, in place of `count`."),
});
