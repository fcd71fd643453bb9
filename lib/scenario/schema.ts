// Every scenario key, once. The types, the defaults, the messages about allowed values, the JSON
// Schema and the key reference in the docs all come from here.

import { z } from "npm:zod@4.6.7";
import { MAX_TOLERANCE, MIN_TOLERANCE } from "../hydro/ewald_plan.ts";
import { MAX_SEED } from "../random.ts";
import * as limits from "../limits.ts";

const positive = z.number().positive();
const nonNegative = z.number().min(0);
const index = z.int().min(0);
const vector = z.tuple([z.number(), z.number(), z.number()]).readonly();
const sides = z.union([positive, z.tuple([positive, positive, positive]).readonly()]);
const path = z.string().min(1);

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

const straightFiber = z.strictObject({
  center: vector.describe("The fiber's midpoint."),
  direction: vector.describe("The direction in which s grows, of any length but zero."),
});

const fiberGroup = z.strictObject({
  length: positive.describe("The length L of each fiber."),
  radius: positive.describe("The radius εL."),
  bending_stiffness: positive.describe("The bending modulus κ."),
  taper: z.union([positive.max(1), z.literal("ellipsoidal")]).default(0.1).describe(
    "The share δ of the length over which each end tapers, or an ellipsoidal shape.",
  ),
  force_density: vector.default([0, 0, 0]).describe("A uniform force per length, such as gravity."),
  count: z.int().min(1).max(limits.MAX_FIBERS).optional().describe(
    "This many straight fibers, with uniformly random centres and directions.",
  ),
  region: sides.optional().describe(
    "With `count`: centres lie between the origin and this corner. Default: `domain.box`.",
  ),
  straight: z.array(straightFiber).min(1).max(limits.MAX_FIBERS).optional().describe(
    "Straight fibers, placed one by one.",
  ),
  file: path.optional().describe("Fibers from a CSV file or a plain file of three columns."),
  tangents_file: path.optional().describe("The tangents that go with a plain `file`."),
  file_nodes: z.int().min(limits.MIN_FILE_NODES).max(limits.MAX_FILE_NODES).optional().describe(
    "Rows a fiber in a plain `file`. Default: `numerics.nodes`.",
  ),
  file_range: z.tuple([index, index]).readonly().optional().describe(
    "The first and last fiber to take from `file`, counted from 0. Default: all of them.",
  ),
});

const links = z.strictObject({
  stiffness: positive.describe("The spring constant K of each link."),
  rest_length: positive.describe("The rest length ℓ. Random links bind sites closer than this."),
  width: positive.max(1).optional().describe(
    "σ/L of the Gaussian that spreads a link's force along a fiber. " +
      "Default: 0.1 below 24 nodes, 0.07 below 28, else 0.05.",
  ),
  sites: z.int().min(2).max(limits.MAX_SITES).default(16).describe(
    "Evenly spaced binding sites on each fiber, ends included.",
  ),
  count: index.max(limits.MAX_LINKS).optional().describe("This many links, bound at random."),
  file: path.optional().describe("Links from a CSV file, in place of `count`."),
});

const time = z.strictObject({
  step: positive.describe("The time step Δt."),
  end: nonNegative.optional().describe("The time at which the run ends."),
  cycles: positive.optional().describe("Cycles to run, transient included, in place of `end`."),
  measure_cycles: z.int().min(1).optional().describe(
    "Whole cycles to run after the transient, in place of `end` or `cycles`.",
  ),
  relax: nonNegative.default(0).describe("Time spent at rest, with local drag, before t = 0."),
  relax_step: positive.optional().describe("The time step during `relax`. Default: `time.step`."),
  relax_speed: positive.optional().describe(
    "`relax` stops early once the fastest fiber is slower than this.",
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
  seed: index.max(MAX_SEED).default(1).describe("Fixes the random fibers and links."),
  fluid: fluid.prefault({}).describe("The solvent."),
  domain: domain.optional().describe(
    "The periodic box. Without it the fluid is unbounded, and stress is per unit volume 1.",
  ),
  flow: flow.optional().describe("The shear flow (γ̇ y, 0, 0). Without it the fluid is at rest."),
  fibers: z.array(fiberGroup).min(1).max(limits.MAX_GROUPS).describe(
    "Groups of fibers that are alike. Each has one of `count`, `straight` and `file`.",
  ),
  links: links.optional().describe("Permanent cross-links, from `count` or `file`."),
  time: time.describe("The step, and one of `end`, `cycles` and `measure_cycles`."),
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
export type Scenario = Omit<ParsedScenario, "links" | "time" | "rheology" | "output" | "sweep"> & {
  links?: With<z.output<typeof links>, "width">;
  time: With<z.output<typeof time>, "relax_step">;
  rheology: With<z.output<typeof rheology>, "discard_cycles">;
  output: With<z.output<typeof output>, "frame_interval">;
};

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
