// deno task validate [--quick] [--docs] [NAME…]: runs the studies and asserts their outcomes.
//
// Figures go to runs/validation. With --docs they go to docs/images, and each study's table in
// docs/validation.md is rewritten.

import { join } from "node:path";
import { plotSvg } from "../cli/plot/svg.ts";
import { formatDuration } from "../lib/format.ts";
import { STUDIES } from "./studies/mod.ts";
import { timed, WORK_FOLDER } from "./support/cache.ts";
import type { Figure, Outcome, Study } from "./support/study.ts";

const MANUAL = join("docs", "validation.md");
const FLAGS = ["--quick", "--docs"];

const quick = Deno.args.includes("--quick"), intoDocs = Deno.args.includes("--docs");
const names = Deno.args.filter((word) => !FLAGS.includes(word));
const unknown = names.find((name) => !STUDIES.some((study) => study.name === name));
if (unknown !== undefined || (quick && intoDocs)) {
  console.error(
    `${
      unknown ? `There is no study "${unknown}".` : "The manual takes no figures from --quick."
    }\n` +
      "Usage: deno task validate [--quick | --docs] [NAME…]\n\n" +
      STUDIES.map(({ name, title, long }) => `  ${name.padEnd(18)}${title}${long ? " (long)" : ""}`)
        .join("\n"),
  );
  Deno.exit(2);
}

function fileOf({ name }: Study, { suffix }: Figure): string {
  return `${[name, suffix].filter(Boolean).join("-")}.svg`;
}

function sourceOf({ source = "the paper" }: Study): string {
  return source;
}

function rewriteManual(study: Study, { findings, figures }: Outcome, seconds: number): void {
  const section = [
    `| quantity | ${sourceOf(study)} | fibril | asserted |`,
    "| --- | --- | --- | --- |",
    ...findings.map(({ quantity, paper, ours, requirement, holds }) =>
      `| ${quantity} | ${paper} | ${ours} | ${requirement}${holds ? "" : ": **fails**"} |`
    ),
    "",
    ...figures.map((figure) => `![${figure.title}](images/${fileOf(study, figure)})`),
    "",
    `\`deno task validate ${study.name}\` takes ${formatDuration(seconds)} of CPU time.`,
  ];
  const marks = new RegExp(`(<!-- ${study.name} -->)[^]*?(<!-- end -->)`);
  const manual = Deno.readTextFileSync(MANUAL);
  Deno.writeTextFileSync(
    MANUAL,
    manual.replace(marks, (_, start, end) => [start, "", ...section, "", end].join("\n")),
  );
}

let passed = 0, failed = 0;
for (const study of STUDIES) {
  if (names.length > 0 ? !names.includes(study.name) : quick && study.long) continue;
  console.log(study.title);
  const { value: outcome, seconds } = await timed(() => study.run(quick));
  for (const { quantity, paper, ours, requirement, holds } of outcome.findings) {
    console.log(
      `  ${holds ? "ok  " : "FAIL"} ${quantity}: ${ours} (${
        sourceOf(study)
      }: ${paper}; asserted: ${requirement})`,
    );
    holds ? passed++ : failed++;
  }
  const folder = intoDocs ? join("docs", "images") : WORK_FOLDER;
  Deno.mkdirSync(folder, { recursive: true });
  for (const figure of outcome.figures) {
    Deno.writeTextFileSync(join(folder, fileOf(study, figure)), `${plotSvg(figure).text}\n`);
  }
  if (intoDocs) rewriteManual(study, outcome, seconds);
  console.log(`  ${formatDuration(seconds)} of CPU time; figures in ${folder}\n`);
}
console.log(`validation: ${passed} passed, ${failed} failed`);
Deno.exit(failed > 0 ? 1 : 0);
