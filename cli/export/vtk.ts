// ParaView time series: fibers.pvd, links.pvd and box.pvd, each a list of PolyData files.

import { Buffer } from "node:buffer";
import { join } from "node:path";
import { writeAtomically, writing } from "../../lib/files.ts";
import type { Frame } from "../../lib/store/frames.ts";
import type { RunFolder } from "../../lib/store/run_folder.ts";
import { CELL_EDGES, Scene } from "./scene.ts";

const SAMPLES_PER_NODE = 3;
/** The files that an export makes, which are all that replacing one may remove. */
export const VTK_FILE: RegExp = /^(fibers|links|box)(\.pvd|_\d+\.vtp)$/;

type Values = Float64Array | Int32Array;
type Arrays = Readonly<Record<string, readonly [values: Values, components: number]>>;

interface Lines {
  readonly points: Float64Array;
  readonly pointsPerLine: number;
  /** By default the points in order. */
  readonly connectivity?: readonly number[];
  readonly pointData?: Arrays;
  readonly lineData?: Arrays;
}

const counting = (length: number, value: (i: number) => number = (i) => i): Int32Array =>
  Int32Array.from({ length }, (_, i) => value(i));

/** Returns the paths of the series. */
export function exportVtk(run: RunFolder, indices: readonly number[], folder: string): string[] {
  const scene = new Scene(run, SAMPLES_PER_NODE * run.frames().nodes + 1), parts = partsOf(scene);
  const times: number[] = [],
    fileOf = (part: string, i: number): string => `${part}_${String(i).padStart(6, "0")}.vtp`;
  writing(folder, () => Deno.mkdirSync(folder, { recursive: true }));
  indices.forEach((index, i) => {
    const frame = scene.frames.read(index);
    times.push(frame.time);
    for (const [part, linesOf] of parts) {
      writeAtomically(join(folder, fileOf(part, i)), polyData(linesOf(frame)), { durable: false });
    }
  });
  return parts.map(([part]) => {
    const sets = times.map((time, i) =>
      `<DataSet timestep="${time}" file="${fileOf(part, i)}"/>\n`
    );
    const path = join(folder, `${part}.pvd`);
    writeAtomically(path, vtkFile("Collection", sets.join("")));
    return path;
  });
}

function partsOf(scene: Scene): [name: string, linesOf: (frame: Frame) => Lines][] {
  const { frames: { fibers, lengths }, samples, links, box } = scene;
  const arclength = Float64Array.from(
    { length: fibers * samples },
    (_, at) => lengths[Math.floor(at / samples)] * (at % samples) / (samples - 1),
  );
  const parts: ReturnType<typeof partsOf> = [["fibers", (frame) => ({
    points: scene.centrelines(frame),
    pointsPerLine: samples,
    pointData: {
      constraint_force: [scene.sample(frame.constraintForce), 3],
      curvature: [scene.curvature(frame), 1],
      arclength: [arclength, 1],
    },
    lineData: { fiber: [counting(fibers), 1] },
  })]];
  if (links) {
    parts.push(["links", (frame) => {
      const { ends, lengths } = scene.linkSegments(frame),
        strain = lengths.map((length) => length / links.restLength - 1);
      return {
        points: ends,
        pointsPerLine: 2,
        lineData: {
          strain: [strain, 1],
          length: [lengths, 1],
          fiber_a: [links.fiberA, 1],
          fiber_b: [links.fiberB, 1],
        },
      };
    }]);
  }
  if (box) {
    parts.push([
      "box",
      (frame) => ({ points: scene.cellCorners(frame), pointsPerLine: 2, connectivity: CELL_EDGES }),
    ]);
  }
  return parts;
}

function polyData(
  { points, pointsPerLine, connectivity, pointData = {}, lineData = {} }: Lines,
): string {
  const order = connectivity ? Int32Array.from(connectivity) : counting(points.length / 3),
    lines = order.length / pointsPerLine;
  const section = (tag: string, arrays: Arrays): string =>
    `<${tag}>\n${
      Object.entries(arrays).map(([name, [values, components]]) =>
        dataArray(name, values, components)
      ).join("")
    }</${tag}>\n`;
  return vtkFile(
    "PolyData",
    `<Piece NumberOfPoints="${points.length / 3}" NumberOfLines="${lines}">\n` +
      section("PointData", pointData) + section("CellData", lineData) +
      section("Points", { points: [points, 3] }) +
      section("Lines", {
        connectivity: [order, 1],
        offsets: [counting(lines, (i) => (i + 1) * pointsPerLine), 1],
      }) +
      "</Piece>\n",
  );
}

/** In base64, after its length in bytes. */
function dataArray(name: string, values: Values, components: number): string {
  const bytes = [Uint32Array.of(values.byteLength), values].map((part) =>
    Buffer.from(part.buffer, part.byteOffset, part.byteLength)
  );
  const type = values instanceof Float64Array ? "Float64" : "Int32";
  return `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}" format="binary">` +
    `${Buffer.concat(bytes).toString("base64")}</DataArray>\n`;
}

function vtkFile(type: string, body: string): string {
  return `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n` +
    `<${type}>\n${body}</${type}>\n</VTKFile>\n`;
}
