// Takes over the terminal, redraws it on a timer, reads its keys, and always gives it back.

import { repaint, Screen } from "../plot/screen.ts";
import { write } from "../print.ts";
import { listenForKeys } from "./keys.ts";

/** The alternate screen, with no cursor and no wrapping. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J";
const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const FASTEST_MS = 125;
const SLOWEST_MS = 1000;
/** Drawing waits this many times as long as it takes, so it costs 1.5% of the time at most. */
const REST = 65;

export interface TerminalClient {
  draw(screen: Screen): void;
  key(name: string): void;
  /** The terminal is gone, and no more keys will come. */
  hangUp(): void;
}

export class Terminal implements Disposable {
  readonly #client: TerminalClient;
  readonly #listeners: [Deno.Signal, () => void][];
  readonly #onExit: () => void = () => this[Symbol.dispose]();
  #shown: readonly string[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  #isOpen: boolean = true;
  #drawMs: number = 0;

  constructor(client: TerminalClient) {
    this.#client = client;
    this.#listeners = Deno.build.os === "windows" ? [] : [
      ["SIGHUP", () => (this[Symbol.dispose](), client.hangUp())],
      ["SIGWINCH", () => this.#redrawAll()],
      ["SIGTSTP", () => (this.#leave(), Deno.kill(Deno.pid, "SIGSTOP"))],
      ["SIGCONT", () => (this.#enter(), this.#redrawAll())],
    ];
    for (const [signal, listener] of this.#listeners) Deno.addSignalListener(signal, listener);
    globalThis.addEventListener("unload", this.#onExit);
    this.#enter();
    this.redraw();
    listenForKeys((name) => {
      if (!this.#isOpen) return;
      client.key(name);
      this.redraw();
    });
  }

  redraw(): void {
    if (!this.#isOpen) return;
    clearTimeout(this.#timer);
    const start = performance.now(), screen = newScreen();
    this.#client.draw(screen);
    const lines = screen.lines(!Deno.noColor);
    write(Deno.stdout, repaint(this.#shown, lines));
    this.#shown = lines;
    this.#drawMs += (performance.now() - start - this.#drawMs) / 4;
    const wait = Math.min(SLOWEST_MS, Math.max(FASTEST_MS, REST * this.#drawMs));
    if (this.#isOpen) this.#timer = setTimeout(() => this.redraw(), wait);
  }

  [Symbol.dispose](): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    clearTimeout(this.#timer);
    for (const [signal, listener] of this.#listeners) Deno.removeSignalListener(signal, listener);
    globalThis.removeEventListener("unload", this.#onExit);
    this.#leave();
  }

  #redrawAll(): void {
    this.#shown = [];
    this.redraw();
  }

  #enter(): void {
    setRaw(true);
    write(Deno.stdout, ENTER);
  }

  #leave(): void {
    write(Deno.stdout, LEAVE);
    setRaw(false);
  }
}

/** Ctrl-C and Ctrl-Z stay signals. A terminal that has hung up takes no settings. */
function setRaw(raw: boolean): void {
  try {
    if (Deno.stdin.isTerminal()) Deno.stdin.setRaw(raw, { cbreak: Deno.build.os !== "windows" });
  } catch {
    // The run goes on without keys.
  }
}

function newScreen(): Screen {
  try {
    const { columns, rows } = Deno.consoleSize();
    return new Screen(columns || 80, rows || 24);
  } catch {
    return new Screen(80, 24);
  }
}
