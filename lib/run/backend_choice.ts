// Which backend a run uses. The choice itself is made in api/, which can see the GPU.

import type { BackendFactory } from "../hydro/backend.ts";
import type { Model } from "../model.ts";

export type BackendName = "cpu" | "gpu";
export type BackendRequest = BackendName | "auto";

export interface BackendChoice {
  readonly name: BackendName;
  /** Why, or on which device, in a few words. */
  readonly reason: string;
  /** The name of the GPU, if one is used. */
  readonly adapter?: string;
  /** Absent for the CPU. */
  readonly factory?: BackendFactory;
  /** Whether a failure of the backend moves the run to the CPU, rather than ending it. */
  readonly fallsBack?: boolean;
}

export type BackendChooser = (model: Pick<Model, "hydrodynamics">) => Promise<BackendChoice>;
