// Needs chromium on PATH.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { readRun } from "../../mod.ts";
import { LIVING_NETWORK } from "../dashboard/living_network.ts";
import { workspace } from "../run/support.ts";
import { fibril, ROOT } from "../support/cli.ts";

const HOSTILE = "</title><script>document.title='x'</script><img src=x onerror=alert(1)> & \"q\"";
const LEAKY = { sanitizeOps: false, sanitizeResources: false };

/** Opens a folder's report, and fails if the page errs or asks for any other file. */
async function withReport(folder, body) {
  assert.equal((await fibril(["report", folder])).stderr, "");
  const executablePath = (await fibril([], { command: ["which", "chromium"] })).stdout.trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] }), faults = [];
  try {
    const page = await browser.newPage({ offline: true }),
      url = pathToFileURL(`${folder}/report.html`).href;
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
    await body(page);
    assert.doesNotMatch(await page.locator("main").innerText(), /NaN|undefined/);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

Deno.test(
  "a run's report turns, plays, saves its plots and shows user text as text",
  LEAKY,
  async () => {
    using work = workspace();
    await work.run("a", [`title=${JSON.stringify(HOSTILE)}`, "fluid.hydrodynamics=full"]);
    await withReport(work.join("a"), async (page) => {
      assert.equal(await page.title(), HOSTILE);
      assert.equal(await page.locator("img").count(), 0);
      assert.equal(await page.locator("figure svg").count(), 8);
      assert(
        (await page.locator("dl").innerText()).includes(
          `${Number(work.summary("a").moduli.elastic.toPrecision(5))}`,
        ),
      );

      const canvas = page.locator("canvas"),
        picture = () => canvas.evaluate((element) => element.toDataURL());
      const pictures = [await picture()];
      await canvas.dragTo(canvas, {
        sourcePosition: { x: 200, y: 200 },
        targetPosition: { x: 330, y: 260 },
      });
      pictures.push(await picture());
      await page.uncheck("#links");
      pictures.push(await picture());
      await page.click("#play");
      await page.locator("#clock", { hasText: /t = 0\.[2-9]/ }).waitFor();
      pictures.push(await picture());
      assert.equal(new Set(pictures).size, 4);

      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.locator(".save").first().click(),
      ]);
      assert.equal(download.suggestedFilename(), "shear-stress.svg");
      assert.match(
        Deno.readTextFileSync(await download.path()),
        /^<svg xmlns=[^]*stress xy[^]*<\/svg>$/,
      );
    });
  },
);

Deno.test(
  "a living network's view has each frame's links, by species or by force",
  LEAKY,
  async () => {
    using work = workspace(LIVING_NETWORK);
    await work.run("a");
    const frames = readRun(work.join("a")).frames();
    await withReport(work.join("a"), async (page) => {
      for (const index of [0, 17, frames.count - 1]) {
        await page.locator("#frame").fill(String(index));
        const { species } = frames.read(index).links;
        assert.deepEqual(
          await page.locator("#key span").allInnerTexts(),
          frames.species.map((name, i) =>
            `${name}: ${species.filter((each) => each === i).length} shown`
          ),
        );
      }
      const picture = () => page.locator("canvas").evaluate((element) => element.toDataURL());
      const bySpecies = await picture();
      await page.selectOption("#colour", "force");
      assert.notEqual(await picture(), bySpecies);
      assert.match(await page.locator("#key").innerText(), /^tension -\d/);
    });
  },
);

Deno.test("an unbounded run without links or flow has a report too", LEAKY, async () => {
  using work = workspace();
  await fibril([
    "run",
    `${ROOT}scenarios/four-falling.toml`,
    "--out",
    work.join("a"),
    "--set",
    "time.end=0.02",
  ]);
  await withReport(work.join("a"), async (page) => {
    assert.deepEqual([await page.locator("canvas").count(), await page.locator("#links").count()], [
      1,
      0,
    ]);
  });
});

Deno.test("a sweep's report has the mean and standard error over seeds", LEAKY, async () => {
  using work = workspace();
  const lists = ["--vary", "flow.frequency=1,2", "--vary", "seed=1,2"];
  await fibril(["sweep", "tiny.toml", ...lists, "--out", "s"], { cwd: work.path });
  const [header, ...rows] = work.read("s/results.csv").trim().split(/\r?\n/).map((line) =>
    line.split(",")
  );
  const [a, b] = rows.map((row) => Number(row[header.indexOf("elastic")]));
  await withReport(work.join("s"), async (page) => {
    assert.equal(await page.locator(".error-bar").count(), 4);
    const expected = `${Number(((a + b) / 2).toPrecision(4))} ± ${
      Number((Math.abs(a - b) / 2).toPrecision(2))
    }`;
    assert((await page.locator("table").first().innerText()).includes(expected), expected);
  });
});
