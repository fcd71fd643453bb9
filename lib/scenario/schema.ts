// Every scenario key, once. The types, the defaults, the messages about allowed values, the JSON
// Schema and the key reference in the docs all come from here.

import { MAX_TOLERANCE, MIN_TOLERANCE } from "../hydro/ewald_plan.ts";
import * as limits from "../limits.ts";
import { MAX_SEED } from "../random.ts";
import { fiberGroup } from "./fiber_keys.ts";
import { index, nonNegative, positive, sides, z } from "./key_types.ts";
import { type linker, linkers, links } from "./link_keys.ts";
import { spectrum, time } from "./time_keys.ts";

const fluid = z.strictObject({
  viscosity: positive.default(1).describe("The solvent's viscosity μ."),
  hydrodynamics: z.enum(["full", "local", "intra-fiber", "inter-fiber"]).default("full").describe(
    "What is added to local drag: nothing (local), the finite-part integral (intra-fiber), " +
      "other fibers and periodic images (inter-fiber), or both (full).",
  ),
});

const domain = z.strictObject({
  box: sides.describe("The sides of the periodic box along x, y and z. One number gives a cube."),
  initial_strain: z.number().default(0).describe(
    "The cell's strain at t = 0, for continuing a state that was left sheared.",
  ),
});

const flow = z.strictObject({
  frequency: positive.optional().describe(
    "Cycles per unit time (Hz) of oscillatory shear. Needs `strain_amplitude`.",
  ),
  strain_amplitude: positive.optional().describe("γ₀ in the strain γ₀ sin(2π frequency t)."),
  shear_rate: z.number().optional().describe("The rate of steady shear, in place of both."),
  stop_time: nonNegative.optional().describe(
    "The time at which the flow is switched off. The strain is held from then on.",
  ),
});

const numerics = z.strictObject({
  nodes: z.int().min(limits.MIN_NODES).max(limits.MAX_NODES).default(16).describe(
    "Chebyshev nodes on each fiber.",
  ),
  tolerance: z.number().min(MIN_TOLERANCE).max(MAX_TOLERANCE).default(1e-3).describe(
    "The relative error of the inter-fiber velocity.",
  ),
  gmres_iterations: z.union([index.max(100), z.enum(["auto", "converge"])]).default("auto")
    .describe(
      "GMRES iterations a step: a fixed number (0 is the block-diagonal solve alone), " +
        "as many as stability needs (auto), or as many as `gmres_tolerance` needs (converge).",
    ),
  gmres_tolerance: positive.lt(1).default(1e-6).describe(
    "The relative residual at which GMRES has converged.",
  ),
});

const rheology = z.strictObject({
  discard_cycles: index.optional().describe(
    "Whole cycles of transient that the moduli leave out. " +
      "Default: one cycle or one second, whichever is longer.",
  ),
});

const output = z.strictObject({
  frame_interval: positive.optional().describe(
    "Simulated time between saved frames. " +
      "Default: a twentieth of a cycle, or ten steps without oscillation.",
  ),
  checkpoint_minutes: positive.default(5).describe("Wall-clock minutes between checkpoints."),
});

const sweep = z.strictObject({
  vary: z.record(z.string(), z.unknown()).optional().describe(
    'Keys with their lists of values, as in `"flow.frequency" = [0.1, 1]`.',
  ),
  chain: z.boolean().optional().describe(
    "Start each frequency from the final state of the one before.",
  ),
});

export const scenarioSchema = z.strictObject({
  title: z.string().max(limits.MAX_TITLE_LENGTH).default("Untitled").describe(
    "A name for the dashboard and the report.",
  ),
  seed: index.max(MAX_SEED).default(1).describe("Fixes the random fibers, links and reactions."),
  fluid: fluid.prefault({}).describe("The solvent."),
  domain: domain.optional().describe(
    "The periodic box. Without it the fluid is unbounded, and stress is per unit volume 1.",
  ),
  flow: flow.optional().describe("The shear flow (γ̇ y, 0, 0). Without it the fluid is at rest."),
  spectrum: spectrum.optional().describe(
    "G′ and G″ of the network at rest by linear response, in place of `[flow]`.",
  ),
  fibers: z.array(fiberGroup).min(1).max(limits.MAX_GROUPS).describe(
    "Groups of fibers that are alike. Each has one of `count`, `straight`, `file` and `traces`.",
  ),
  links: links.optional().describe("Permanent cross-links, from `count` or `file`."),
  linkers: linkers.optional().describe("Species of transient cross-linkers and motors."),
  time: time.prefault({}).describe(
    "The scheme, the step, and one of `end`, `cycles` and `measure_cycles`.",
  ),
  numerics: numerics.prefault({}).describe("Resolution and solver settings."),
  rheology: rheology.prefault({}).describe("How the moduli are measured."),
  output: output.prefault({}).describe("What is saved, and how often."),
  sweep: sweep.optional().describe("What `fibril sweep` varies. A single run ignores it."),
});

/** A scenario as a user writes it. */
export type ScenarioInput = z.input<typeof scenarioSchema>;

/** A scenario with the defaults that depend on no other key. */
export type ParsedScenario = z.output<typeof scenarioSchema>;

type With<Table, Key extends keyof Table> = Table & Required<Pick<Table, Key>>;

/** A valid scenario with every default filled in, and absolute paths. */
export type Scenario =
  & Omit<ParsedScenario, "links" | "linkers" | "time" | "rheology" | "output" | "sweep">
  & {
    links?: With<z.output<typeof links>, "width">;
    linkers?: LinkerScenario[];
    time: With<z.output<typeof time>, "step" | "relax_step">;
    rheology: With<z.output<typeof rheology>, "discard_cycles">;
    output: With<z.output<typeof output>, "frame_interval">;
  };

export type LinkerScenario = With<z.output<typeof linker>, "name" | "width">;
export type FiberGroupScenario = z.output<typeof fiberGroup>;

/** The part of JSON Schema that describes a scenario. */
export interface KeySchema {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly properties?: Readonly<Record<string, KeySchema>>;
  readonly required?: readonly string[];
  readonly items?: KeySchema | false;
  readonly prefixItems?: readonly KeySchema[];
  readonly anyOf?: readonly KeySchema[];
  readonly enum?: readonly string[];
  readonly const?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly maxLength?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
}

export function jsonSchema(): KeySchema {
  return z.toJSONSchema(scenarioSchema, {
    io: "input",
    target: "draft-2020-12",
    // Tuples are read-only to TypeScript alone; an editor would take the word for a ban.
    override: ({ jsonSchema }) => void delete jsonSchema.readOnly,
  }) as KeySchema;
}
