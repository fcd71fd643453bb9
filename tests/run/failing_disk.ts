// A disk that fails on cue: the calls through which fibril changes files are counted, and throw.

const CALLS = [
  [Deno, ["openSync", "renameSync", "mkdirSync", "removeSync"]],
  [Deno.FsFile.prototype, ["writeSync", "syncDataSync", "syncSync", "truncateSync"]],
];
const READS = [[Deno, ["lstatSync", "readTextFileSync"]], [Deno.FsFile.prototype, ["readSync"]]];

export const FULL = "No space left on device (os error 28)";
export const STALE = "Stale file handle (os error 116)";

/** `fault` gets each call's number and name, and returns a message if it is to fail. */
export function failingDisk(fault, { reads = false } = {}) {
  const disk = { calls: [], [Symbol.dispose]: () => undo.forEach((restore) => restore()) };
  const undo = [...CALLS, ...reads ? READS : []].flatMap(([owner, names]) =>
    names.map((name) => {
      const real = owner[name];
      owner[name] = function (...args) {
        const counts = reads || name !== "openSync" || args[1]?.write;
        const message = counts && fault(disk.calls.push(name), name, args);
        if (!message) return real.apply(this, args);
        if (name === "writeSync") real.call(this, args[0].subarray(0, args[0].length >> 1));
        throw new Error(message);
      };
      return () => owner[name] = real;
    })
  );
  return disk;
}
