// In the manual, `sh` and `ts` blocks are quick and run here, page by page in an empty folder. `console`
// blocks are slow, or need a checkout or a cluster.

import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { shellLine } from "../../cli/quote.ts";
import { VERSION } from "../../lib/version.ts";
import npmPackage from "../../package.json" with { type: "json" };
import { generatedFiles } from "../../tools/build_docs.ts";
import { FIBRIL, fibril, ROOT } from "../support/cli.ts";
import { tempDir } from "../support/temp.ts";

const PAGES = [
  "README.md",
  ...[...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`).filter((name) =>
    name.endsWith(".md")
  ).sort(),
];

for (const page of PAGES) {
  const blocks = [...Deno.readTextFileSync(ROOT + page).matchAll(/^```(sh|ts)\n([^]*?)^```/gm)];
  if (blocks.length === 0) continue;
  Deno.test(`the examples in ${page} run`, async () => {
    using temp = tempDir();
    for (const [, language, code] of blocks) {
      const command = language === "sh"
        ? ["bash", "-euo", "pipefail", "-c", `fibril() { ${shellLine(FIBRIL)} "$@"; }\n${code}`]
        : [
          Deno.execPath(),
          "run",
          "-A",
          "--check",
          "--quiet",
          temp.write("example.ts", code.replaceAll("./fibril/", ROOT)),
        ];
      const result = await fibril([], { command, cwd: temp.path });
      assert.equal(result.code, 0, `${code}\n${result.stderr}`);
    }
  });
}

Deno.test("every link in the manual leads to a file, and the README lists every page", () => {
  for (const page of PAGES) {
    for (
      const [, target] of Deno.readTextFileSync(ROOT + page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)
    ) {
      Deno.statSync(join(ROOT, dirname(page), target));
    }
    assert(
      page === "README.md" || Deno.readTextFileSync(`${ROOT}README.md`).includes(`(${page})`),
      page,
    );
  }
});

Deno.test("the generated parts of the manual are current", () => {
  for (const [path, text] of generatedFiles()) {
    assert(Deno.readTextFileSync(path) === text, `run "deno task build:docs" for ${path}`);
  }
});

Deno.test("the package and the program have one version, and every command's help has examples", async () => {
  assert.equal(npmPackage.version, VERSION);
  assert.equal((await fibril(["--version"])).stdout, `fibril ${VERSION}\n`);
  const { COMMANDS } = await import("../../cli/commands/mod.ts");
  for (const { name } of COMMANDS) {
    assert.match(
      (await fibril([name, "--help"])).stdout,
      new RegExp(`Examples:[^]*fibril ${name}`),
    );
  }
});
