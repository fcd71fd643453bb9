// FFTs along one axis, in place. A workgroup holds as many whole lines as fit in workgroup memory and
// takes them through Stockham passes of radix 2 to 5. With n = r m points left and s groups done,
//   y[q + s (r p + k)] = Σ_j ω^(s k (p + j m)) x[q + s (p + j m)],   ω = exp(sign 2πi / size).
// The first transform of an evaluation, forward along x, reads the fixed-point sums of the spreading.

var<workgroup> lines: array<vec4f, 2u * FFT_POINTS>;

// Element t of the workgroup's lines: its place in the grid, and in `lines`. Along y and z, neighbouring
// invocations take neighbouring lines, which are adjacent in memory.
fn locate(t: u32, firstLine: u32, count: u32, size: u32) -> vec2u {
  let nx = u32(params.grid.x);
  if (transform.axis == 0u) {
    return vec2u(firstLine * size + t, t);
  }
  let line = firstLine + t % count;
  let along = t / count;
  let inY = (line / nx * size + along) * nx + line % nx;
  let inZ = along * nx * u32(params.grid.y) + line;
  return vec2u(select(inZ, inY, transform.axis == 1u), t % count * size + along);
}

fn radixOf(n: u32) -> u32 {
  return select(select(select(2u, 3u, n % 3u == 0u), 4u, n % 4u == 0u), 5u, n % 5u == 0u);
}

@compute @workgroup_size(GROUP)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) local: u32) {
  let size = u32(params.grid[transform.axis]);
  let twiddles = params.twiddles[transform.axis];
  let allLines = gridCount() / size;
  let firstLine = min(groupIndex(workgroup) * (FFT_POINTS / size), allLines);
  let count = min(FFT_POINTS / size, allLines - firstLine);

  for (var t = local; t < count * size; t += GROUP) {
    let at = locate(t, firstLine, count, size);
    if (transform.axis == 0u && transform.sign < 0.0) {
      lines[at.y] = vec4f(accumulated(params.fibers * params.nodes + at.x), 0.0);
    } else {
      lines[at.y] = grid[at.x];
    }
  }

  var current = 0u;
  for (var s = 1u; s < size; s *= radixOf(size / s)) {
    let radix = radixOf(size / s);
    workgroupBarrier();
    for (var t = local; t < count * size; t += GROUP) {
      let along = t % size;
      let group = along / s;
      let p = group / radix;
      let k = group - radix * p;
      var source = current + t - s * (group - p);
      var turn = s * k * p;
      var sum = vec4f(0.0);
      for (var j = 0u; j < radix; j++) {
        let x = lines[source];
        let sine = transform.sign * tables[twiddles + 2u * turn + 1u];
        sum += tables[twiddles + 2u * turn] * x + sine * vec4f(-x.y, x.x, -x.w, x.z);
        source += size / radix;
        turn += k * (size / radix);
        turn -= select(0u, size, turn >= size);
      }
      lines[FFT_POINTS - current + t] = sum;
    }
    current = FFT_POINTS - current;
  }

  workgroupBarrier();
  for (var t = local; t < count * size; t += GROUP) {
    let at = locate(t, firstLine, count, size);
    grid[at.x] = lines[current + at.y];
  }
}
