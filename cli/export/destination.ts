import { dirname } from "node:path";
import { InputError } from "../../lib/errors.ts";
import { exists } from "../../lib/files.ts";

/** The extension keeps even --force off a run's own files. */
export function checkDestination(path: string, extension: string, mayReplace: boolean): void {
  if (!path.toLowerCase().endsWith(extension)) {
    throw new InputError(`--out is "${path}"; it must end in ${extension}`);
  }
  if (!exists(dirname(path))) {
    throw new InputError(`--out is "${path}", but the folder ${dirname(path)} does not exist`);
  }
  if (exists(path) && !mayReplace) {
    throw new InputError(`${path} exists. Add --force to replace it, or choose another --out.`);
  }
}
