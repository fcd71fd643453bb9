// An invocation a candidate: turns it into items of about equal work.
//
// A fiber whose own nodes resolve the target gives one split item, if any node is within the cutoff.
// Any other gives a smooth-only item, and the chunks of the first finer level that does resolve it, or
// a close item. The all-pairs sum marks its candidates DIRECT: it has already found them unresolved.

struct Nearness {
  unresolved: bool,
  nearest2: f32,
}

fn examine(level: u32, fiber: u32, offset: vec3f) -> Nearness {
  let halfLength = centreOf(fiber).halfLength;
  let first = params.levelStart[level];
  var found = Nearness(false, 1e30);
  for (var source = first; source < first + params.levelNodes[level]; source++) {
    let r = offset - positions[fiber * params.stride + source].xyz;
    found.unresolved |= isInsideRadius(dot(r, r), source, halfLength);
    found.nearest2 = min(found.nearest2, dot(r, r));
  }
  return found;
}

fn addItems(candidate: Entry, kind: u32, firstSource: u32, count: u32) {
  let place = atomicAdd(&counters[page.counter + 1u], count);
  for (var k = 0u; k < count && place + k < page.items; k++) {
    var item = candidate;
    item.source = 4u * (firstSource + k * CHUNK) + kind;
    items[place + k] = item;
  }
}

@compute @workgroup_size(GROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = invocationIndex(id);
  if (index >= min(atomicLoad(&counters[page.counter]), page.candidates)) {
    return;
  }
  let candidate = candidates[index];
  let offset = vec3f(candidate.x, candidate.y, candidate.z);
  let fiber = candidate.source / 4u;
  let kind = candidate.source % 4u;
  let sources = fiber * params.stride;

  if (kind == SPLIT) {
    let found = examine(0u, fiber, offset);
    if (!found.unresolved) {
      if (found.nearest2 < params.cutoff * params.cutoff) {
        addItems(candidate, SPLIT, sources, 1u);
      }
      return;
    }
  }
  if (kind != DIRECT) {
    addItems(candidate, SMOOTH_ONLY, sources, 1u);
  }
  if (kind == SMOOTH_ONLY) {
    return;
  }
  for (var level = 1u; level < params.levelNodes.w; level++) {
    if (!examine(level, fiber, offset).unresolved) {
      addItems(candidate, DIRECT, sources + params.levelStart[level], (params.levelNodes[level] + CHUNK - 1u) / CHUNK);
      return;
    }
  }
  addItems(candidate, CLOSE, sources, 1u);
}
