import { SwardError } from "../../src/base/errors.ts";
import { isXmlName, offsetOf } from "../../src/formats/vtk/export.ts";
import { METRES_PER_DEGREE, smallestSide } from "../../src/formats/vtk/scene.ts";
import { TOLERANCE } from "../../src/formats/vtk/surveys.ts";
import { polyDataOf } from "../../src/formats/vtk/poly_data.ts";
import { writePolyData } from "../../src/formats/vtk/vector_file.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { CENTRE_FLAG, vtk } from "../_shared/vtk_options.ts";

export default defineCommand({
  name: "v.out.vtk",
  summary: "Writes a vector map as an ASCII VTK file, for ParaView.",
  keywords: ["vector", "export", "output", "VTK", "ParaView"],
  notes: [
    "With the same -c and zscale=, it lines up with the files of r.out.vtk and r3.out.vtk.",
    "VTK's polygons have no holes, so an area is written as its outline.",
  ],
  options: {
    input: standard.vectorInput,
    layer: standard.layer,
    output: standard.fileOutput,
    type: {
      summary: "Kinds of feature to write",
      values: ["point", "kernel", "centroid", "line", "boundary", "area", "face"],
      multiple: true,
      default: "point,kernel,centroid,line,boundary,area,face",
    },
    precision: { ...vtk.precision, summary: "Most decimal places of coordinates", default: 8 },
    zscale: { ...vtk.zscale, aliases: ["scale"], areAliasesOld: true },
  },
  flags: { c: CENTRE_FLAG, n: "Write the numeric columns too" },
  examples: [{
    summary: "Roads with their numeric attributes",
    line: "v.out.vtk -n input=roads output=roads.vtk",
  }],

  async run({ options, flags }, context) {
    const { store, work, files } = context;
    if (isXmlName(options.output)) {
      throw new SwardError("v.out.vtk writes the legacy format. End the output's name in .vtk.");
    }
    const map = openVector(store, options.input);
    const layer = map.layerNumber(options.layer);
    const table = flags.n ? map.table(layer) : undefined;
    const scale = options.zscale / (isLatLong(store.region) ? METRES_PER_DEGREE : 1);
    const offset = offsetOf(store, flags.c);
    const polyData = await polyDataOf(map, { types: options.type, layer, offset, scale }, work);
    if (polyData.points.length === 0) {
      throw new SwardError(`"${options.input}" has no feature of type ${options.type.join(", ")}.`);
    }
    const tolerance = TOLERANCE * smallestSide(store.region);
    const style = { name: map.item.name, decimals: options.precision, tolerance, table };
    await writePolyData(polyData, style, files.create(options.output), context);
    return { features: polyData.categories.length };
  },
});
