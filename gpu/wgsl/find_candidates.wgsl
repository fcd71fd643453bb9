// An invocation for each target and each row of cells around it: lists the fiber images whose capsule
// holds the target. The target's own fiber is marked smooth-only.

@compute @workgroup_size(GROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocationIndex(id);
  let anyRow = i32(index / page.targets);
  if (anyRow >= params.cellRange.w + params.longRange.w) {
    return;
  }
  let isLong = anyRow >= params.cellRange.w;
  let row = anyRow - select(0, params.cellRange.w, isLong);
  let cells = select(params.cells, params.longCells, isLong);
  let range = select(params.cellRange, params.longRange, isLong).xyz;
  let across = 2 * range.y + 1;
  let point = page.firstTarget + index % page.targets;
  let own = point / params.nodes;
  let centre = centreOf(own);
  let node = nodeOffset(point);
  var cell = cellOf(centre, latticeOffset(centre, point), cells.xyz) - range + vec3i(-1, row % across, row / across);
  let last = cell.x + 2 * range.x + 1;

  var next = 0u;
  var image = vec3i(0);
  while (next != 0u || cell.x < last) {
    if (next == 0u) {
      cell.x++;
      image = imageOf(cell, cells.xyz);
      next = atomicLoad(&cellLists[u32(cells.w) + flatten(cell, cells.xyz)]);
    }
    if (next != 0u) {
      let fiber = next - 1u;
      let offset = between(centre, centreOf(fiber), image) + node;
      let capsule = capsules[fiber];
      if (squaredDistanceToChord(offset, capsule.xyz) < capsule.w * capsule.w) {
        addCandidate(offset, point, fiber, select(SPLIT, SMOOTH_ONLY, fiber == own && all(image == vec3i(0))));
      }
      next = atomicLoad(&cellLists[cellCount() + fiber]);
    }
  }
  // Some drivers end a long loop without a word.
  if (next != 0u || cell.x < last) {
    atomicStore(&counters[TRUNCATED], 1u);
  }
}
