// One writer to a folder. The lock is the operating system's, so it ends with its process however
// that dies. The file itself means nothing and stays: removing it could give two writers a lock each.
//
// A writer holds the lock exclusively. A watcher probes it by holding it shared for an instant.

import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { InputError } from "../errors.ts";
import { exists, reasonOf, retryingStale } from "../files.ts";

const RETRY_MS = 10;

export interface FolderLock extends Disposable {
  /** False on a file system without locks. */
  readonly isEnforced: boolean;
}

export function inUse(directory: string, where: string = ""): InputError {
  return new InputError(
    `${directory} is in use by another fibril process${where}. ` +
      "Let it finish, stop it, or choose another --out.",
  );
}

/** Creates the folder if need be. Throws `InputError` if another writer holds it. */
export async function lockFolder(directory: string, fileName: string): Promise<FolderLock> {
  let file: Deno.FsFile;
  try {
    file = retryingStale(() => {
      Deno.mkdirSync(directory, { recursive: true });
      // NFS grants a shared lock only to a reader, and an exclusive one only to a writer.
      return Deno.openSync(join(directory, fileName), { read: true, write: true, create: true });
    });
  } catch (error) {
    throw new InputError(`cannot write to the folder ${directory}: ${reasonOf(error)}`);
  }
  let locked: boolean | undefined;
  while ((locked = tryLock(file, true)) === false) {
    if (hasWriter(file)) {
      file.close();
      throw inUse(directory);
    }
    await delay(RETRY_MS * (1 + Math.random()));
  }
  return { isEnforced: locked ?? false, [Symbol.dispose]: () => file.close() };
}

/** Whether a writer holds the folder; undefined where that cannot be told. It writes nothing. */
export function isLocked(directory: string, fileName: string): boolean | undefined {
  const path = join(directory, fileName);
  try {
    using file = retryingStale(() => Deno.openSync(path));
    return hasWriter(file);
  } catch {
    return exists(path) ? undefined : false;
  }
}

function hasWriter(file: Deno.FsFile): boolean | undefined {
  const shared = tryLock(file, false);
  if (shared) file.unlockSync();
  return shared === undefined ? undefined : !shared;
}

/** Undefined if the file system has no locks. */
function tryLock(file: Deno.FsFile, exclusive: boolean): boolean | undefined {
  try {
    return file.tryLockSync(exclusive);
  } catch {
    return undefined;
  }
}
