// VTK's XML formats, with compressed appended data.
import { escapeMarkup } from "../../base/quote.ts";
import { toBytes } from "../../base/streams.ts";
import { widestType } from "../../grid/cells.ts";
import { AppendedData, type StoredArray } from "./appended_data.ts";
import { littleEndian } from "./binary_encoding.ts";
import {
  BYTES_OF,
  type DataArray,
  dimensionsOf,
  imageFrame,
  isStructured,
  numbersPerPlace,
  type NumberType,
  placeCount,
  placesBefore,
  type VtkLayout,
  type VtkPlan,
  type VtkSection,
} from "./scene.ts";
import { streamSections, type Tools } from "./section_stream.ts";
import { hasCell, overflowsFloat } from "./surveys.ts";

interface XmlKind {
  readonly extension: string;
  readonly element: string;
  /** The element that holds the cells, if they are listed. */
  readonly cells?: string;
}

export const XML_KINDS: Readonly<Record<VtkLayout, XmlKind>> = {
  image: { extension: ".vti", element: "ImageData" },
  sheet: { extension: ".vts", element: "StructuredGrid" },
  layers: { extension: ".vts", element: "StructuredGrid" },
  quads: { extension: ".vtp", element: "PolyData", cells: "Polys" },
  strips: { extension: ".vtp", element: "PolyData", cells: "Strips" },
  vertices: { extension: ".vtp", element: "PolyData", cells: "Verts" },
  boxes: { extension: ".vtu", element: "UnstructuredGrid", cells: "Cells" },
};

const TYPE_OF_CELLS = { CELL: "Int32", FCELL: "Float32", DCELL: "Float64" } as const;
const ARRAY_NAMES = { blanking: "vtkGhostType", sizes: "offsets", points: "Points" };
/** No place is a corner of more surface cells. */
const MAX_CORNERS = 4;

export async function writeXml(
  plan: VtkPlan,
  path: string,
  crs: string,
  tools: Tools,
): Promise<void> {
  const sections = [...await dataSections(plan, tools), ...geometrySections(plan)];
  const widest = { offset: Number.MAX_SAFE_INTEGER, bytes: 2 ** 52 };
  const stored = new Map<VtkSection, StoredArray>(sections.map((section) => [section, widest]));
  const xml = (): string => describe(plan, stored, crs);
  using data = new AppendedData(path, toBytes(xml()).length);
  let offset: number | undefined;
  await streamSections(plan, sections, {
    begin(section) {
      const most = placeCount(plan) * (numbersPerPlace(plan, section) ?? MAX_CORNERS);
      stored.set(section, data.begin(most * BYTES_OF[section.type]));
      offset = section.content === "sizes" ? 0 : undefined;
    },
    write(chunk) {
      if (offset === undefined) return data.write(chunk);
      const sizes = new Float64Array(chunk.head.buffer);
      for (let i = 0; i < sizes.length; i++) sizes[i] = offset += sizes[i];
      data.write({ head: littleEndian(sizes, indexType(plan)) });
    },
  }, tools);
  data.finish(xml);
}

async function dataSections(plan: VtkPlan, tools: Tools): Promise<VtkSection[]> {
  const sections: VtkSection[] = [];
  let blanked: DataArray | undefined;
  for (const field of plan.fields) {
    const types = field.maps.map(({ view }) => view.type);
    let type: NumberType = TYPE_OF_CELLS[widestType(types)];
    if (field.kind === "colors") type = "UInt8";
    else if (type === "Float32") {
      if (types.includes("CELL") || overflowsFloat(plan.nullValue)) type = "Float64";
    } else if (type === "Int32" && await hasUnfitNull(plan, field, tools)) {
      // Integers have no NaN. Blanking hides a place in every array, so it suits a lone map only.
      const isAlone = plan.fields.length === 1 && field.kind === "scalars";
      if (isAlone && isStructured(plan) && Number.isNaN(plan.nullValue)) blanked = field;
      else type = "Float64";
    }
    sections.push({ content: "field", field, type });
  }
  if (blanked || (plan.gaps && isStructured(plan))) {
    sections.push({ content: "blanking", field: blanked, type: "UInt8" });
  }
  return sections;
}

/** Whether the field has a null that an integer cannot stand for. */
async function hasUnfitNull(plan: VtkPlan, field: DataArray, tools: Tools): Promise<boolean> {
  if ((plan.nullValue | 0) === plan.nullValue) return false;
  for (const map of field.maps) {
    if (await hasCell(plan, map, 1, Number.isNaN, tools)) return true;
  }
  return false;
}

function indexType(plan: VtkPlan): NumberType {
  return 8 * placeCount(plan) < 2 ** 31 ? "Int32" : "Int64";
}

function geometrySections(plan: VtkPlan): VtkSection[] {
  const type = indexType(plan);
  const sections: VtkSection[] = [];
  if (plan.layout !== "image") sections.push({ content: "points", type: "Float64" });
  if (!isStructured(plan)) {
    sections.push({ content: "connectivity", type }, { content: "sizes", type });
  }
  if (plan.layout === "boxes") sections.push({ content: "types", type: "UInt8" });
  return sections;
}

function describe(
  plan: VtkPlan,
  stored: ReadonlyMap<VtkSection, StoredArray>,
  crs: string,
): string {
  const { element, cells } = XML_KINDS[plan.layout];
  const group = (
    name: string,
    attributes: string,
    ...contents: VtkSection["content"][]
  ): string[] => [
    `<${name}${attributes}>`,
    ...[...stored].filter(([{ content }]) => contents.includes(content)).map(arrayElement),
    `</${name}>`,
  ];
  const extent = dimensionsOf(plan).map((points) => `0 ${points - 1}`).join(" ");
  let [whole, piece] = [` WholeExtent="${extent}"`, `Extent="${extent}"`];
  if (plan.layout === "image") {
    const { origin, spacing } = imageFrame(plan);
    whole += ` Origin="${origin.join(" ")}" Spacing="${spacing.join(" ")}"`;
  } else if (cells) {
    const [{ type }, { bytes }] = [...stored].find(([{ content }]) => content === "sizes")!;
    const points = placesBefore(plan, plan.depths, 0) * (plan.layout === "boxes" ? 8 : 1);
    whole = "";
    piece = `NumberOfPoints="${points}" NumberOf${cells}="${bytes / BYTES_OF[type]}"`;
  }
  return [
    '<?xml version="1.0"?>',
    `<VTKFile type="${element}" version="1.0" byte_order="LittleEndian" header_type="UInt64" ` +
    'compressor="vtkZLibDataCompressor">',
    `<${element}${whole}>`,
    "<FieldData>",
    // VTK spells a string as its bytes, ended by 0.
    '<Array type="String" Name="CRS" NumberOfTuples="1" format="ascii">' +
    `${[...toBytes(crs), 0].join(" ")}</Array>`,
    '<DataArray type="Float64" Name="Offset" NumberOfTuples="1" NumberOfComponents="3" ' +
    `format="ascii">${plan.offset.join(" ")} 0</DataArray>`,
    "</FieldData>",
    `<Piece ${piece}>`,
    ...group(plan.hasPointData ? "PointData" : "CellData", activeArrays(plan), "field", "blanking"),
    ...plan.layout === "image" ? [] : group("Points", "", "points"),
    ...cells ? group(cells, "", "connectivity", "sizes", "types") : [],
    "</Piece>",
    `</${element}>\n`,
  ].join("\n");
}

function activeArrays({ fields }: VtkPlan): string {
  const scalars = fields.find(({ kind }) => kind !== "vectors");
  const vectors = fields.find(({ kind }) => kind === "vectors");
  return (scalars ? ` Scalars="${escapeMarkup(scalars.name)}"` : "") +
    (vectors ? ` Vectors="${escapeMarkup(vectors.name)}"` : "");
}

function arrayElement([section, { offset }]: [VtkSection, StoredArray]): string {
  const { content, type } = section;
  const [name, components] = content === "field"
    ? [section.field.name, section.field.maps.length]
    : [ARRAY_NAMES[content as keyof typeof ARRAY_NAMES] ?? content, content === "points" ? 3 : 1];
  return `<DataArray type="${type}" Name="${
    escapeMarkup(name)
  }" NumberOfComponents="${components}" ` +
    `format="appended" offset="${offset}"/>`;
}
