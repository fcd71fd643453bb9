import type { Model } from "../model.ts";
import { fiberCount } from "../model.ts";
export { SHARED_MEMORY_LIMIT } from "../cpu/engine.ts";
export function estimateMemory(
  size: Omit<Model, "links">,
  linkCount: number,
): { peakBytes: number; sharedBytes: number } {
  const sharedBytes = fiberCount(size) * size.nodes ** 2 * 120 + linkCount * 150;
  return { peakBytes: sharedBytes + 100e6, sharedBytes };
}
