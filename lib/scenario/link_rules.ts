// Where the grid on a fiber stops resolving a link.

import type { LinkWidth } from "../model.ts";
import type { Findings } from "./findings.ts";

/** Bounds on a link's σ, as a share of the widest gap between nodes. */
const MIN_WIDTH = 0.1;
const ADVISED_WIDTH = 0.75;

export function checkLinkWidth(
  key: string,
  width: LinkWidth,
  nodes: number,
  findings: Findings,
): void {
  const gap = Math.sin(Math.PI / (2 * nodes));
  if (width === "point" || width >= ADVISED_WIDTH * gap) return;
  const reason =
    `is too narrow for ${nodes} nodes, which are up to ${gap.toPrecision(2)} L apart; ` +
    `use more nodes, or a width of ${Math.ceil(100 * ADVISED_WIDTH * gap) / 100} or more`;
  if (width < MIN_WIDTH * gap) findings.refuse(key, width, reason);
  else findings.warn(key, width, reason);
}
