// The report on a sweep: its moduli, averaged over seeds.

import { counted, formatNumber } from "../../lib/format.ts";
import {
  type Estimate,
  groupApartFrom,
  groupOverSeeds,
  type SeedGroup,
} from "../../lib/sweep/seed_groups.ts";
import {
  FREQUENCY_KEY,
  type PointState,
  SEED_KEY,
  type SweepState,
} from "../../lib/sweep/types.ts";
import { formatValue, formatValues } from "../../lib/sweep/values.ts";
import { type Markup, markup } from "../plot/markup.ts";
import type { Curve, Plot } from "../plot/svg.ts";
import { figures, parameters, renderPage, section, table } from "./page.ts";

type Part = "elastic" | "viscous";
const PARTS = [["G′", "elastic", "linksElastic"], ["G″", "viscous", "linksViscous"]] as const;

export function sweepPage({ title, keys, points, relaxations, active }: SweepState): string {
  const groups = groupOverSeeds(points), measured = groups.filter(({ moduli }) => moduli);
  const missing = points.filter(({ status }) => status !== "finished").length,
    hasSeeds = keys.includes(SEED_KEY);
  const others = keys.filter((key) => key !== SEED_KEY),
    plots = measured.length > 0 ? plotsOf(measured, others, hasSeeds) : [];
  const hidden = plots[0]?.y.log &&
    measured.some(({ moduli }) => moduli!.elastic.mean <= 0 || moduli!.viscous.mean <= 0);
  const bars = hasSeeds
    ? "the standard error of the mean over seeds"
    : "the spread between cycles of one network; vary seed for the spread between networks";
  return renderPage({
    title,
    status: missing === 0 ? "finished" : active ? "running" : "unfinished",
    subtitle: `${counted(points.length, "point")} over ${keys.join(", ")}`,
    alerts: [
      ...missing > 0
        ? [`${missing} of ${counted(points.length, "point")} did not finish, and give no moduli.`]
        : [],
      ...[...relaxations, ...points].flatMap(({ name, status, error }) =>
        status === "failed" ? [`${name}: ${error}`] : []
      ),
      ...hidden
        ? ["Moduli that are not above zero are in the table, but cannot be shown on a log scale."]
        : [],
    ],
    body: [
      plots.length > 0 &&
      section("Moduli", figures(plots), markup`<p class="note">Error bars are ${bars}.</p>`),
      hasSeeds && section("Means over seeds", meansTable(groups, others)),
      section("Points", pointsTable(points, keys)),
      section("Parameters of the first point", parameters(points[0].scenario)),
    ],
  });
}

/** Against frequency, unless that is fixed and another number varies. */
function plotsOf(groups: readonly SeedGroup[], keys: readonly string[], hasSeeds: boolean): Plot[] {
  const numeric = keys.find((key) => groups.every(({ values }) => typeof values[key] === "number"));
  const axis = keys.includes(FREQUENCY_KEY) || !numeric ? FREQUENCY_KEY : numeric;
  const xOf = (group: SeedGroup): number =>
    axis === FREQUENCY_KEY ? group.frequency! : group.values[axis] as number;
  const families = groupApartFrom(axis, groups).map((family) =>
    family.toSorted((a, b) => xOf(a) - xOf(b))
  );
  const errorOf = ({ moduli, points }: SeedGroup, part: Part): number | undefined =>
    hasSeeds ? moduli![part].standardError : points[0].moduli![`${part}Spread`];

  const curves = (ofLinks: boolean): Curve[] =>
    families.flatMap((family, index) =>
      PARTS.map(([symbol, part, linksPart], which): Curve => {
        const { [axis]: _, ...rest } = family[0].values;
        return {
          label: [symbol, formatValues(rest)].filter(Boolean).join(", "),
          x: family.map(xOf),
          y: family.map(({ moduli }) =>
            ofLinks ? moduli![linksPart].mean / moduli![part].mean : moduli![part].mean
          ),
          error: ofLinks ? undefined : family.map((group) => errorOf(group, part)),
          colour: families.length > 1 ? index : which,
          style: which ? "open" : undefined,
        };
      })
    );
  const x = {
    label: axis === FREQUENCY_KEY ? "frequency (Hz)" : axis,
    log: groups.every((group) => xOf(group) > 0),
  };
  const moduli = {
    title: "Elastic and viscous moduli",
    x,
    y: { label: "modulus", log: true },
    curves: curves(false),
  };
  const hasLinks = groups.some((group) => group.moduli!.linksElastic.mean !== 0);
  return hasLinks
    ? [moduli, {
      title: "The links' share of each",
      x,
      y: { label: "share" },
      curves: curves(true),
    }]
    : [moduli];
}

function meansTable(groups: readonly SeedGroup[], keys: readonly string[]): Markup {
  const show = (estimate?: Estimate): string =>
    [estimate?.mean, estimate?.standardError].flatMap((value, i) =>
      value === undefined ? [] : [formatNumber(value, i ? 2 : 4)]
    ).join(" ± ");
  return table(
    [...keys, "seeds", "G′ ± standard error", "G″ ± standard error"],
    groups.map((
      { values, samples, moduli },
    ) => [
      ...keys.map((key) => formatValue(values[key])),
      samples,
      show(moduli?.elastic),
      show(moduli?.viscous),
    ]),
  );
}

function pointsTable(points: readonly PointState[], keys: readonly string[]): Markup {
  const columns = [
    "elastic",
    "viscous",
    "elasticSpread",
    "viscousSpread",
    "linksElastic",
    "linksViscous",
    "thirdHarmonic",
  ] as const;
  return table(
    [
      ...keys,
      "status",
      "G′",
      "G″",
      "spread of G′",
      "spread of G″",
      "G′ of links",
      "G″ of links",
      "third harmonic",
    ],
    points.map(({ values, status, moduli }) => [
      ...keys.map((key) => formatValue(values[key])),
      status,
      ...columns.map((name) =>
        moduli?.[name] === undefined
          ? ""
          : formatNumber(moduli[name], /Spread|third/.test(name) ? 2 : 4)
      ),
    ]),
  );
}
