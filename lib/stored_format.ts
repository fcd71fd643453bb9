// The name and version that every stored file carries, and the check that readers make of them.

import { InputError } from "./errors.ts";
import { reasonOf, retryingStale } from "./files.ts";

export interface StoredFormat {
  readonly format: string;
  readonly version: number;
}

/** A file that only a later release can read. */
export class NewerFormatError extends InputError {}

/** Throws `InputError` unless `stored` is in the `known` format, at its version or an older one. */
function checkFormat(stored: unknown, known: StoredFormat, path: string): void {
  const { format, version } = (stored ?? {}) as Partial<StoredFormat>;
  if (format !== known.format || !Number.isInteger(version)) {
    throw new InputError(`${path} is damaged, or is not a ${known.format} file`);
  }
  if (version! > known.version) {
    throw new NewerFormatError(
      `${path} is in version ${version} of the ${format} format, and this fibril reads up to ` +
        `version ${known.version}. Use a newer fibril.`,
    );
  }
}

/** Parses JSON that came from `path`, and checks its format. */
export function parseStored<T>(text: string, known: StoredFormat, path: string): T {
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    throw new InputError(`${path} is damaged: it is not valid JSON`);
  }
  checkFormat(stored, known, path);
  return stored as T;
}

/** Runs `action`, which must bear repeating. Its failure becomes an `InputError` that names `path`. */
export function reading<T>(path: string, action: () => T): T {
  try {
    return retryingStale(action);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

export function readStored<T>(path: string, known: StoredFormat): T {
  return parseStored(reading(path, () => Deno.readTextFileSync(path)), known, path);
}
