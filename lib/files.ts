// Small file operations with errors that are fit for the user.

import { RunError } from "./errors.ts";

/** What a file is called while it is being written. */
export const PARTIAL_SUFFIX: string = ".partial";

export type Contents = string | Uint8Array | Iterable<Uint8Array>;

/** An error's message, without the system call and the path that Deno appends. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*/s, "");
}

/** Runs `action`, and turns its failure into a `RunError` that names `path`. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof RunError) throw error;
    const reason = reasonOf(error);
    const isFull = /no space|quota/i.test(reason);
    throw new RunError(`cannot write ${path}: ${isFull ? `the disk is full (${reason})` : reason}`);
  }
}

export function writeAll(file: Deno.FsFile, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

/** Up to `length` bytes from `offset` on: fewer only if the file ends. */
export function readAt(file: Deno.FsFile, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  file.seekSync(offset, Deno.SeekMode.Start);
  let done = 0;
  while (done < length) {
    const count = file.readSync(bytes.subarray(done));
    if (!count) break;
    done += count;
  }
  return bytes.subarray(0, done);
}

export interface AtomicOptions {
  /** Whether to wait for the disk, so that the file outlives a power cut. True by default. */
  readonly durable?: boolean;
  /** Where the file that is replaced goes, once the new one is complete. */
  readonly keepOldAs?: string;
}

/** Replaces a file so that a reader, or a crash, meets the old one or the new one, never a part. */
export function writeAtomically(
  path: string,
  contents: Contents,
  { durable = true, keepOldAs }: AtomicOptions = {},
): void {
  const partial = path + PARTIAL_SUFFIX;
  const data = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  writing(path, () => {
    try {
      {
        using file = Deno.openSync(partial, { write: true, create: true, truncate: true });
        for (const bytes of data instanceof Uint8Array ? [data] : data) writeAll(file, bytes);
        if (durable) file.syncDataSync();
      }
      if (keepOldAs && exists(path)) Deno.renameSync(path, keepOldAs);
      Deno.renameSync(partial, path);
    } finally {
      removeIfPresent(partial);
    }
  });
}

export function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

export function removeIfPresent(path: string): void {
  if (exists(path)) Deno.removeSync(path);
}
