// fibril watch: the dashboard on a run or a sweep that another process writes, or has written.

import { type Command, defineCommand } from "../command.ts";
import { EXIT_HUNG_UP } from "../exit_status.ts";
import { print } from "../print.ts";
import { onStopSignal } from "../signals.ts";

export const watchCommand: Command = defineCommand({
  name: "watch",
  summary: "Show the dashboard of a run or a sweep",
  description: "It only reads. Off a terminal it prints the present state and ends.",
  arguments: [{ name: "DIR", description: "a run folder or a sweep folder" }],
  options: {},
  examples: [{
    command: "fibril watch runs/demo",
    comment: "Look in on a run; q leaves it running",
  }],
  async action([directory]): Promise<number> {
    const { openWatch } = await import("../dashboard/watch.ts");
    const { Terminal } = await import("../dashboard/terminal.ts");
    const { chooseStyle } = await import("../progress/mod.ts");
    const watch = openWatch(directory);
    let status = 0;
    if (chooseStyle(undefined) === "dashboard") {
      const { promise: ended, resolve: end } = Promise.withResolvers<number>();
      using stop = onStopSignal(() => end(stop.exitStatus));
      using _terminal = new Terminal({
        draw: watch.draw,
        hangUp: () => end(EXIT_HUNG_UP),
        key: (name) => name === "q" || name === "\x03" ? end(0) : watch.key(name),
      });
      status = await ended;
    }
    print(watch.summary());
    return status;
  },
});
