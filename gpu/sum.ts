// The seam between the host and a device. Only plain data crosses it, so the device may be in
// another process. Every failure is a `BackendError`.

import type { Limits } from "./device.ts";
import type { Setup } from "./setup.ts";

export type Integers = Int32Array<ArrayBuffer>;

export interface SumWork {
  readonly items: number;
  readonly traffic: Readonly<Record<string, number>>;
}

export interface SumResult {
  /** x, y, z of each point. */
  readonly velocity: Float32Array;
  readonly work: SumWork;
}

/** The buffers of one problem. The words are those of transfers.ts. */
export interface Sum {
  /** Starts the neighbour search. The words must stay as they are until the next call. */
  load(shapes: Integers, strain: number): Promise<void>;
  /** Starts an evaluation. The first input after `load` ends with the close pairs. */
  submit(input: Integers): Promise<void>;
  collect(): Promise<SumResult>;
  close(): void;
}

export interface SumDevice {
  readonly limits: Limits;
  readonly isLost: boolean;
  startSum(setup: Setup): Promise<Sum>;
  /** Makes every readback wait for its promise. False if they all did already. */
  stopEarlyReads(): Promise<boolean>;
}

export interface AdapterFacts {
  readonly description: string;
  readonly isHardware: boolean;
  readonly limits: {
    readonly bindingBytes: number;
    readonly bufferBytes: number;
    readonly workgroupBytes: number;
    readonly workgroups: number;
  };
}

export interface Adapter extends AdapterFacts {
  readonly cause?: undefined;
  open(): Promise<SumDevice>;
  /** Gives back what finding it took, if it will not be opened. */
  release?(): void;
}

export interface NoAdapter {
  readonly adapter?: undefined;
  readonly cause: string;
  readonly cure: string;
}
