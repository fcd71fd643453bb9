// Runs fibril on a real pseudo-terminal, whose output goes to a terminal emulator.

import xterm from "@xterm/headless";
import { shellWord } from "../../cli/quote.ts";
import { FIBRIL } from "../support/cli.ts";
import { waitFor } from "../support/temp.ts";

/** It needs `script` from util-linux. */
export const ON_LINUX = { ignore: Deno.build.os !== "linux" };

export function inTerminal(work, args, { columns = 80, rows = 24, colour = true } = {}) {
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const command = [...FIBRIL, ...args].map(shellWord).join(" ");
  const line =
    `tty > tty; stty cols ${columns} rows ${rows}; stty -g > before; trap : INT; ${
      colour ? "env -u NO_COLOR" : "NO_COLOR=1"
    } ${command}; ` +
    "status=$?; stty -g > after; exit $status";
  const child = new Deno.Command("script", {
    args: ["-qec", line, "/dev/null"],
    cwd: work.path,
    env: { TERM: "xterm-256color", SHELL: "/bin/bash" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const keys = child.stdin.getWriter(), seen = { raw: "" };
  const reading = (async () => {
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      seen.raw += text;
      await new Promise((resolve) => emulator.write(text, resolve));
    }
  })();
  const screen = () => {
    const { active } = emulator.buffer;
    return Array.from(
      { length: emulator.rows },
      (_, y) => active.getLine(active.baseY + y).translateToString(true),
    ).join("\n");
  };
  const ended = async () => (await Promise.all([child.status, reading]))[0].code;
  return {
    emulator,
    seen,
    screen,
    ended,
    shows: (pattern) => waitFor(String(pattern), () => screen().match(pattern)),
    press: (text) => keys.write(new TextEncoder().encode(text)),
    resize(columns, rows) {
      emulator.resize(columns, rows);
      return new Deno.Command("stty", {
        args: ["-F", work.read("tty").trim(), "cols", `${columns}`, "rows", `${rows}`],
      }).output();
    },
    /** Closes the terminal under the program. */
    hangUp: () => child.kill("SIGKILL"),
    async [Symbol.asyncDispose]() {
      await keys.write(Uint8Array.of(3)).catch(() => {});
      await ended();
      await keys.close().catch(() => {});
      emulator.dispose();
    },
  };
}
