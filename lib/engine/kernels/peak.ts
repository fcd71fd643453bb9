// Nothing but independent multiply-adds: the speed that `fibril bench` compares the kernels with.

import { PEAK_OPERATIONS } from "../layout";
import type { F64s } from "./arrays";
import { add, fma } from "./f64x2";

export function multiplyAdds(inputs: F64s, _item: i32, scratch: F64s): void {
  const v = inputs.cast<v128>(), x = v[12], y = v[13];
  let a = v[0], b = v[1], c = v[2], d = v[3], e = v[4], f = v[5];
  let g = v[6], h = v[7], i = v[8], j = v[9], k = v[10], l = v[11];
  for (let done = 0; done < PEAK_OPERATIONS; done += 12) {
    a = fma(x, y, a), b = fma(x, y, b), c = fma(x, y, c), d = fma(x, y, d);
    e = fma(x, y, e), f = fma(x, y, f), g = fma(x, y, g), h = fma(x, y, h);
    i = fma(x, y, i), j = fma(x, y, j), k = fma(x, y, k), l = fma(x, y, l);
  }
  scratch.setVector(0, add(add(add(a, b), add(c, d)), add(e, f)));
  scratch.setVector(2, add(add(add(g, h), add(i, j)), add(k, l)));
}
