// The numbers that follow from a scenario, in words: its scales, its steps and its memory.

import { counted, formatBytes, formatCount, formatNumber } from "../format.ts";
import {
  type Fiber,
  fiberCount,
  type FiberGroup,
  hasInterFiber,
  type Model,
  sumOverFibers,
} from "../model.ts";
import { boxVolume } from "../sheared_cell.ts";
import { estimateMemory } from "../solver/memory_estimate.ts";
import { courseRows, type Row } from "./describe_course.ts";
import { livingRows } from "./describe_living.ts";
import type { Tracing } from "./group_fibers.ts";
import type { LoadedScenario } from "./load.ts";
import { schemeAdvice } from "./scheme_advice.ts";

/** `otherBytes` is memory that the process takes beside the run's own. */
export function describeScenario(loaded: LoadedScenario, otherBytes: number): Row[] {
  const { model } = loaded, { viscosity, hydrodynamics, tolerance } = model;
  const accuracy = hasInterFiber(hydrodynamics) ? `, tolerance ${formatNumber(tolerance)}` : "";
  const links = (model.links?.fiberA.length ?? 0) + (loaded.living?.expectedLinks ?? 0);
  const { peakBytes } = estimateMemory(model, links);
  return [
    ["fluid", `viscosity ${formatNumber(viscosity)}, ${hydrodynamics} hydrodynamics${accuracy}`],
    ...domainRows(model),
    ["fibers", `${counted(fiberCount(model), "fiber")} of ${model.nodes} nodes`],
    ...model.groups.flatMap((
      group,
      at,
    ) => [groupRow(group, viscosity), ...tracingRows(loaded.tracings?.[at], group)]),
    ...linkRows(loaded),
    ...livingRows(loaded),
    ...courseRows(loaded),
    ["scheme", schemeAdvice(loaded)],
    ["memory", `about ${formatBytes(peakBytes + otherBytes)} at the peak`],
  ];
}

function domainRows(model: Model): Row[] {
  const { box } = model;
  if (!box) return [["domain", "unbounded"]];
  const perVolume = (of: (fiber: Fiber) => number): number =>
    sumOverFibers(model, of) / boxVolume(box);
  const crowding = perVolume(({ length }) => length ** 3);
  const concentration = perVolume(({ length, radius }) => radius * length ** 2);
  const mesh = perVolume(({ length }) => length) ** -0.5;
  return [
    ["domain", `periodic box ${box.map((side) => formatNumber(side)).join(" × ")}`],
    [
      "",
      `density fL³ = ${formatNumber(crowding, 3)}, εfL³ = ${
        formatNumber(concentration, 3)
      }, mesh size ${formatNumber(mesh, 3)}`,
    ],
  ];
}

function groupRow(group: FiberGroup, viscosity: number): Row {
  const { count, length: mean, lengths, radius, bendingStiffness } = group;
  const sorted = lengths?.toSorted() ?? [mean], extremes = [sorted[0], sorted.at(-1)!];
  const span = (of: (length: number) => number, digits: number): string =>
    [...new Set(extremes.map((length) => formatNumber(of(length), digits)))].join(" to ");
  const bendingTime = (length: number): number =>
    8 * Math.PI * viscosity * length ** 4 / (-2 * Math.log(radius / length) * bendingStiffness);
  const size = span((length) => length, 4) + (lengths ? ` (mean ${formatNumber(mean)})` : "");
  const shape = `length ${size}, slenderness ε = ${span((length) => radius / length, 3)}`;
  return ["", `${formatCount(count)} of ${shape}, bending time ${span(bendingTime, 3)}`];
}

function tracingRows(tracing: Tracing | undefined, { count }: FiberGroup): Row[] {
  if (!tracing) return [];
  const { traces, noise, misfit, line } = tracing;
  const removed = noise === undefined ? "" : `, noise ${formatNumber(noise, 2)}`;
  const source = `from ${counted(traces, "trace")}, ${traces - count || "none"} left out${removed}`;
  return [["", `${source}, worst misfit ${formatNumber(misfit, 2)} on line ${line}`]];
}

function linkRows({ model, scenario }: LoadedScenario): Row[] {
  if (!model.links) return scenario.linkers ? [] : [["links", "none"]];
  const { fiberA, stiffness, restLength, width } = model.links;
  const spread = width === "point" ? "point springs" : `width σ/L = ${width}`;
  const share = formatNumber(fiberA.length / fiberCount(model), 3);
  const time = formatNumber(model.viscosity * restLength / stiffness, 3);
  return [[
    "links",
    `${counted(fiberA.length, "link")}, ${share} a fiber, ${spread}, link time ${time}`,
  ]];
}
