// VTK's legacy format, as text or binary.
import { SwardError } from "../../base/errors.ts";
import { formatFixed } from "../../base/numbers.ts";
import type { Sink } from "../../base/streams.ts";
import {
  type DataArray,
  dimensionsOf,
  escapeName,
  imageFrame,
  placeCount,
  smallestSide,
  type VtkPlan,
  type VtkSection,
} from "./scene.ts";
import { streamSections, type Tools } from "./section_stream.ts";
import { fieldNeedsDoubles, pointsNeedDoubles, TOLERANCE } from "./surveys.ts";

const MAX_POINTS = 2 ** 31 - 1;
/** GRASS gives the frame of a 2D image these decimals, whatever `precision=` is. */
const FLAT_FRAME_DECIMALS = 6;

export function legacyHead(title: string, isBinary: boolean): string {
  return `# vtk DataFile Version 3.0\n${title}\n${isBinary ? "BINARY" : "ASCII"}\n`;
}

export async function writeLegacy(plan: VtkPlan, sink: Sink, tools: Tools): Promise<void> {
  const isBinary = plan.encoding === "binary";
  const parts: (string | VtkSection)[] = [
    legacyHead("Sward export", isBinary),
    ...await geometryParts(plan, tools),
    `${plan.hasPointData ? "POINT" : "CELL"}_DATA ${placeCount(plan)}\n`,
  ];
  for (const field of plan.fields) parts.push(...await fieldParts(plan, field, tools));

  let next = 0;
  const writeUpTo = (section?: VtkSection): void => {
    if (isBinary && next > 0) sink.write("\n");
    for (let part; (part = parts[next++]) !== section;) sink.write(part as string);
  };
  await streamSections(plan, parts.filter((part) => typeof part !== "string"), {
    begin: writeUpTo,
    write: ({ head }) => sink.write(head),
  }, tools);
  writeUpTo();
}

async function geometryParts(plan: VtkPlan, tools: Tools): Promise<(string | VtkSection)[]> {
  const { layout, grid: { rows, cols } } = plan;
  const dimensions = `DIMENSIONS ${dimensionsOf(plan).join(" ")}\n`;
  if (layout === "image") return ["DATASET STRUCTURED_POINTS\n", dimensions, frameLines(plan)];

  const places = placeCount(plan);
  const pointCount = layout === "boxes" ? 8 * places : places;
  if (pointCount > MAX_POINTS) {
    throw new SwardError("A legacy VTK file cannot number so many points. Write an XML file.");
  }
  const isDouble = plan.encoding === "binary" || await pointsNeedDoubles(plan, tools);
  const points: (string | VtkSection)[] = [
    `POINTS ${pointCount} ${isDouble ? "double" : "float"}\n`,
    { content: "points", type: isDouble ? "Float64" : "Float32" },
  ];
  const cells = (keyword: string, count: number, size: number): (string | VtkSection)[] => [
    `DATASET ${layout === "boxes" ? "UNSTRUCTURED_GRID" : "POLYDATA"}\n`,
    ...points,
    `${keyword} ${count} ${count * (size + 1)}\n`,
    { content: "cells", type: "Int32" },
  ];
  switch (layout) {
    case "quads":
      return cells("POLYGONS", (rows - 1) * (cols - 1), 4);
    case "strips":
      return cells("TRIANGLE_STRIPS", rows - 1, 2 * cols);
    case "vertices":
      return cells("VERTICES", rows, cols);
    case "boxes":
      return [...cells("CELLS", places, 8), `CELL_TYPES ${places}\n`, {
        content: "types",
        type: "Int32",
      }];
    default:
      return ["DATASET STRUCTURED_GRID\n", dimensions, ...points];
  }
}

/** GRASS's digits, unless they would move an edge of the image. */
function frameLines(plan: VtkPlan): string {
  const { origin, spacing } = imageFrame(plan);
  const decimals = plan.isVolume ? plan.decimals : FLAT_FRAME_DECIMALS;
  const rounded = (value: number): string => formatFixed(value, decimals);
  const errorOf = (value: number): number => Number(rounded(value)) - value;
  const isClose = dimensionsOf(plan).every((points, axis) => {
    const near = errorOf(origin[axis]);
    const far = near + Math.max(1, points - 1) * errorOf(spacing[axis]);
    const cell = Math.abs(spacing[axis]) || smallestSide(plan.grid);
    return Math.max(Math.abs(near), Math.abs(far)) <= TOLERANCE * cell;
  });
  const text = (values: number[]): string =>
    values.map((value) => isClose && plan.encoding === "ascii" ? rounded(value) : value).join(" ");
  return `SPACING ${text(spacing)}\nORIGIN ${text(origin)}\n`;
}

async function fieldParts(
  plan: VtkPlan,
  field: DataArray,
  tools: Tools,
): Promise<[string, VtkSection]> {
  const { kind, maps } = field, name = escapeName(field.name);
  if (kind === "colors") {
    return [`COLOR_SCALARS ${name} 3\n`, { content: "field", field, type: "UInt8" }];
  }
  const isDouble = (plan.encoding === "binary" && maps.some(({ view }) => view.type === "DCELL")) ||
    await fieldNeedsDoubles(plan, field, tools);
  const type = isDouble ? "double" : "float";
  return [
    kind === "vectors"
      ? `VECTORS ${name} ${type}\n`
      : `SCALARS ${name} ${type} 1\nLOOKUP_TABLE default\n`,
    { content: "field", field, type: isDouble ? "Float64" : "Float32" },
  ];
}
