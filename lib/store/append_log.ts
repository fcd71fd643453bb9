// A file that only grows, and can be cut back to a mark. A checkpoint stores the marks of the series
// and the frames, so a resumed run writes nothing twice and leaves nothing out.

import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { exists, readAt, writeAll, writing } from "../files.ts";
import { reading } from "../stored_format.ts";

const BUFFER_BYTES = 2 ** 16;
const READ_BYTES = 2 ** 22;

/** A length, and the CRC-32 of the file up to there. */
export interface Mark {
  readonly bytes: number;
  readonly checksum: number;
}

export const EMPTY_MARK: Mark = { bytes: 0, checksum: 0 };

export function isSameMark(a: Mark, b: Mark): boolean {
  return a.bytes === b.bytes && a.checksum === b.checksum;
}

function extended({ bytes, checksum }: Mark, more: Uint8Array): Mark {
  return { bytes: bytes + more.length, checksum: crc32(more, checksum) };
}

/** The mark at the end of a file, or after `limit` bytes if that comes first. */
export function markOf(path: string, limit: number = Infinity): Mark {
  if (!exists(path)) return EMPTY_MARK;
  return reading(path, () => {
    using file = Deno.openSync(path);
    const end = Math.min(limit, file.statSync().size);
    let mark = EMPTY_MARK;
    for (let offset = 0; offset < end; offset += READ_BYTES) {
      mark = extended(mark, readAt(file, offset, Math.min(READ_BYTES, end - offset)));
    }
    return mark;
  });
}

export class AppendLog implements Disposable {
  readonly #path: string;
  /** Absent after an error, so that the next try opens the file anew. */
  #file?: Deno.FsFile;
  #written: Mark;
  #pending: Uint8Array[] = [];
  #pendingBytes: number = 0;
  /** Once a write has failed, entries are missing, and no later mark may be handed out. */
  #failure?: unknown;

  /** Drops whatever follows `from`. */
  constructor(path: string, from: Mark) {
    this.#path = path;
    this.#written = from;
    this.#file = writing(path, () => this.#open());
  }

  append(entry: Uint8Array | string): void {
    const bytes = typeof entry === "string" ? Buffer.from(entry) : entry;
    this.#pending.push(bytes);
    this.#pendingBytes += bytes.length;
    if (this.#pendingBytes >= BUFFER_BYTES) this.flush();
  }

  /** Makes the entries visible to readers. If it fails, the file ends on a whole entry. */
  flush(): void {
    if (this.#failure) throw this.#failure;
    if (this.#pendingBytes === 0) return;
    const bytes = Buffer.concat(this.#pending);
    this.#pending = [];
    this.#pendingBytes = 0;
    this.#guarded((file) => {
      try {
        writeAll(file, bytes);
      } catch (error) {
        file.truncateSync(this.#written.bytes);
        throw error;
      }
    });
    this.#written = extended(this.#written, bytes);
  }

  /** Waits until everything is on the disk. */
  commit(): Mark {
    this.flush();
    this.#guarded((file) => file.syncDataSync());
    return this.#written;
  }

  [Symbol.dispose](): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #open(): Deno.FsFile {
    const file = Deno.openSync(this.#path, { write: true, create: true });
    try {
      file.truncateSync(this.#written.bytes);
      file.seekSync(this.#written.bytes, Deno.SeekMode.Start);
      return file;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** What went through a handle that became stale may never have arrived. */
  #reopen(): Deno.FsFile {
    const found = markOf(this.#path, this.#written.bytes);
    if (!isSameMark(found, this.#written)) throw new Error("a part of it has been lost");
    return this.#open();
  }

  #guarded(action: (file: Deno.FsFile) => void): void {
    try {
      writing(this.#path, () => {
        try {
          action(this.#file ??= this.#reopen());
        } catch (error) {
          this[Symbol.dispose]();
          throw error;
        }
      });
    } catch (error) {
      throw this.#failure = error;
    }
  }
}
