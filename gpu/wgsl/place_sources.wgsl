// An invocation a source: its position from the fiber's centre, interpolated from the nodes.

@compute @workgroup_size(GROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocationIndex(id);
  let fiber = index / params.stride;
  if (fiber >= params.fibers) {
    return;
  }
  var position = vec3f(0.0);
  for (var p = 0u; p < params.nodes; p++) {
    position += tables[(index % params.stride) * params.nodes + p] * nodeOffset(fiber * params.nodes + p);
  }
  positions[index] = vec4f(position, 0.0);
}
