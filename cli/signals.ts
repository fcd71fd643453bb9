// Stopping gracefully on SIGINT and SIGTERM, and outliving a hang-up.

import { exitStatusOf, STOP_SIGNALS, type StopSignal } from "./exit_status.ts";

/** One Ctrl-C can arrive twice: from the terminal, and passed on by `deno task`. */
const ECHO_MS = 1000;

export interface StopRequest extends Disposable {
  /** 128 + the first signal. Without a signal it is that of SIGINT, for a stop by key. */
  readonly exitStatus: number;
}

/** Until disposed, SIGINT and SIGTERM call `stop`. A second Ctrl-C exits at once. */
export function onStopSignal(stop: () => void): StopRequest {
  let first: { signal: StopSignal; at: number } | undefined;
  const listeners = new Map<Deno.Signal, () => void>([["SIGHUP", () => {}]]);
  for (const signal of STOP_SIGNALS) {
    listeners.set(signal, () => {
      first ??= { signal, at: performance.now() };
      const isRepeat = signal === "SIGINT" && performance.now() - first.at > ECHO_MS;
      if (isRepeat) Deno.exit(exitStatusOf(signal));
      stop();
    });
  }
  if (Deno.build.os === "windows") listeners.delete("SIGTERM");
  listeners.forEach((listener, signal) => Deno.addSignalListener(signal, listener));
  return {
    get exitStatus(): number {
      return exitStatusOf(first?.signal ?? "SIGINT");
    },
    [Symbol.dispose](): void {
      listeners.forEach((listener, signal) => Deno.removeSignalListener(signal, listener));
    },
  };
}
