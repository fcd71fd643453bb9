// The 3D view's markup and data: a thinned film of the run in 16-bit coordinates (assets/page.js).

import { Buffer } from "node:buffer";
import { formatCount } from "../../lib/format.ts";
import type { RunFolder } from "../../lib/store/run_folder.ts";
import { CELL_EDGES, everyNth, Scene } from "../export/scene.ts";
import { type Markup, markup } from "../plot/markup.ts";

const MAX_FIBERS = 1500;
const MAX_LINKS = 3000;
const MAX_FRAMES = 150;
/** Coordinates in the whole film: about 5 MB of the file. */
const BUDGET = 2e6;
const RANGE = 32767;

export function viewer(run: RunFolder): Markup | undefined {
  const { count, fibers } = run.frames();
  if (count === 0) return undefined;
  const scene = new Scene(run, fibers > 300 ? 10 : fibers > 30 ? 16 : 48),
    links = scene.links?.fiberA.length ?? 0;
  const shownFibers = everyNth(fibers, Math.ceil(fibers / MAX_FIBERS)),
    shownLinks = everyNth(links, Math.ceil(links / MAX_LINKS));
  const perFrame = 3 * (shownFibers.length * scene.samples + 2 * shownLinks.length + 8);
  const indices = everyNth(count, Math.ceil(count / Math.min(MAX_FRAMES, BUDGET / perFrame)));

  const pick = (values: Float64Array, chosen: number[], size: number): number[] =>
    chosen.flatMap((i) => [...values.subarray(size * i, size * (i + 1))]);
  const times: number[] = [], strains: number[] = [];
  const film = indices.flatMap((index) => {
    const frame = scene.frames.read(index);
    times.push(frame.time), strains.push(frame.strain);
    return [
      pick(scene.centrelines(frame), shownFibers, 3 * scene.samples),
      pick(scene.linkSegments(frame).ends, shownLinks, 6),
      [...scene.cellCorners(frame)],
    ].flat();
  });

  const layout = {
    times,
    strains,
    fibers: shownFibers.length,
    samples: scene.samples,
    links: shownLinks.length,
    edges: scene.box ? CELL_EDGES : [],
  };
  const thinned = ([[shownFibers.length, fibers, "fibers"], [shownLinks.length, links, "links"], [
    indices.length,
    count,
    "frames",
  ]] as const)
    .filter(([shown, all]) => shown < all).map(([shown, all, noun]) =>
      `${formatCount(shown)} of ${formatCount(all)} ${noun}`
    );
  return markup`<div id="viewer" data-layout="${JSON.stringify(layout)}" data-film="${
    quantize(film)
  }">
<canvas tabindex="0" aria-label="The fibers in three dimensions"></canvas>
<div class="controls"><button id="play">Play</button>
<input id="frame" type="range" min="0" max="${
    indices.length - 1
  }" value="0" aria-label="Frame"><output id="clock"></output>
${links > 0 && markup`<label><input id="links" type="checkbox" checked> Links</label>`}</div>
<p class="note">Drag, or use the arrow keys, to turn; scroll to zoom. The flow is along x and grows with y.
${thinned.length > 0 && `Showing ${thinned.join(", ")}.`}</p></div>`;
}

/** Centred, and scaled to fit a sphere. */
function quantize(film: readonly number[]): string {
  const low = [Infinity, Infinity, Infinity], high = [-Infinity, -Infinity, -Infinity];
  film.forEach((x, at) => {
    low[at % 3] = Math.min(low[at % 3], x);
    high[at % 3] = Math.max(high[at % 3], x);
  });
  const centred = film.map((x, at) => x - (low[at % 3] + high[at % 3]) / 2);
  let radius = 0;
  for (let at = 0; at < film.length; at += 3) {
    radius = Math.max(radius, Math.hypot(centred[at], centred[at + 1], centred[at + 2]));
  }
  return Buffer.from(Int16Array.from(centred, (x) => Math.round(RANGE * x / radius)).buffer)
    .toString("base64");
}
