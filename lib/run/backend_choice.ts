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
  /** What the user must hear of this choice. */
  readonly warning?: string;
}

/** The size of the work. A `Model` is one; without `groups` the work counts as large. */
export interface Workload extends Pick<Model, "hydrodynamics" | "box"> {
  readonly groups?: readonly { readonly count: number }[];
  /** A fiber. Default: 1, for points. */
  readonly nodes?: number;
}

export type BackendChooser = (work: Workload) => Promise<BackendChoice>;
