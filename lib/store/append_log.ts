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
  readonly #file: Deno.FsFile;
  #written: Mark;
  #pending: Uint8Array[] = [];
  #pendingBytes: number = 0;
  /** Once a write has failed, entries are missing, and no later mark may be handed out. */
  #failure?: unknown;

  /** Drops whatever follows `from`. */
  constructor(path: string, from: Mark) {
    this.#path = path;
    this.#file = writing(path, () => Deno.openSync(path, { write: true, create: true }));
    this.#written = from;
    this.#guarded(() => this.#rewind());
  }

  append(entry: Uint8Array | string): void {
    const bytes = typeof entry === "string" ? Buffer.from(entry) : entry;
    this.#pending.push(bytes);
    this.#pendingBytes += bytes.length;
    if (this.#pendingBytes >= BUFFER_BYTES) this.flush();
  }

  /** Makes the entries visible to readers. If it fails, the file ends on a whole entry. */
  flush(): void {
    this.#guarded(() => {
      if (this.#pendingBytes === 0) return;
      const bytes = Buffer.concat(this.#pending);
      this.#pending = [];
      this.#pendingBytes = 0;
      try {
        writeAll(this.#file, bytes);
      } catch (error) {
        this.#rewind();
        throw error;
      }
      this.#written = extended(this.#written, bytes);
    });
  }

  /** Waits until everything is on the disk. */
  commit(): Mark {
    this.flush();
    this.#guarded(() => this.#file.syncDataSync());
    return this.#written;
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }

  #rewind(): void {
    this.#file.truncateSync(this.#written.bytes);
    this.#file.seekSync(this.#written.bytes, Deno.SeekMode.Start);
  }

  #guarded(action: () => void): void {
    if (this.#failure) throw this.#failure;
    try {
      writing(this.#path, action);
    } catch (error) {
      throw this.#failure = error;
    }
  }
}
