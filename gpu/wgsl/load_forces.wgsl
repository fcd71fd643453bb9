// An invocation a source: the force density interpolated there, times its quadrature weight.

@compute @workgroup_size(GROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocationIndex(id);
  let fiber = index / params.stride;
  let source = index % params.stride;
  if (fiber >= params.fibers) {
    return;
  }
  var density = vec3f(0.0);
  for (var p = 0u; p < params.nodes; p++) {
    density += tables[source * params.nodes + p] * inputVector(FORCES + 3u * (fiber * params.nodes + p));
  }
  forces[index] = vec4f(density * tables[params.weights + source] * centreOf(fiber).halfLength, 0.0);
}
