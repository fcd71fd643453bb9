// An invocation a fiber: finds its capsule, and pushes it on the list of its centre's cell. The order
// of a list is arbitrary, which is harmless since every sum that follows from it is in fixed point.

@compute @workgroup_size(GROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let fiber = invocationIndex(id);
  if (fiber >= params.fibers) {
    return;
  }
  let centre = centreOf(fiber);
  let half = nodeOffset(fiber * params.nodes);
  var sag2 = 0.0;
  for (var p = 0u; p < params.nodes; p++) {
    sag2 = max(sag2, squaredDistanceToChord(nodeOffset(fiber * params.nodes + p), half));
  }
  let radius = params.widestRadius * centre.halfLength + params.blendRadius;
  capsules[fiber] = vec4f(half, 1.001 * (sqrt(sag2) + max(radius, params.cutoff)));

  // The host has wrapped the centre, so only rounding can put it past the last cell.
  let isLong = params.longCells.x > 0 && centre.halfLength > params.shortHalf;
  let cells = select(params.cells, params.longCells, isLong);
  let cell = u32(cells.w) + flatten(min(cellOf(centre, centre.fraction, cells.xyz), cells.xyz - 1), cells.xyz);
  atomicStore(&cellLists[cellCount() + fiber], atomicExchange(&cellLists[cell], fiber + 1u));
}
