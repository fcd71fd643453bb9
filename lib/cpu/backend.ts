import type { BackendFactory } from "../hydro/backend.ts";
export const cpuBackend: BackendFactory = () =>
  Promise.reject(new Error("The CPU backend is not built yet"));
