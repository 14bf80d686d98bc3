import { MAX_CELL } from "../../src/grid/cells.ts";
import { FEATURE, FeaturesBuilder } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

export default defineCommand({
  name: "v.in.region",
  summary: "Makes a vector of the region's outline.",
  keywords: ["vector", "geometry", "region", "frame", "extent"],
  notes: ["Use -d for an outline that will be reprojected, so that its sides can bend."],
  options: {
    output: standard.vectorOutput,
    type: { summary: "Kind of feature", values: ["line", "area"], default: "area" },
    cat: { summary: "Its category", type: "integer", range: [0, MAX_CELL], default: 1 },
  },
  flags: { d: "Put a vertex at each cell's corner" },
  examples: [{ summary: "A frame to select by", line: "v.in.region output=frame" }],

  run({ options, flags }, { store, region }) {
    const { west, south, east, north } = region, output = new FeaturesBuilder();
    // In lat/long, a side of about half a turn could be taken to run the other way round the globe.
    const isWide = isLatLong(region) && east - west >= 179;
    const [cols, rows] = flags.d ? [region.cols, region.rows] : [isWide ? 2 : 1, 1];
    const x = (col: number): number => west + col * (east - west) / cols;
    const y = (row: number): number => south + row * (north - south) / rows;
    for (let col = 0; col < cols; col++) output.addVertex(x(col), south);
    for (let row = 0; row < rows; row++) output.addVertex(east, y(row));
    for (let col = cols; col > 0; col--) output.addVertex(col === cols ? east : x(col), north);
    for (let row = rows; row >= 0; row--) output.addVertex(west, row === rows ? north : y(row));
    if (options.type === "area") {
      output.endFeature(FEATURE.boundary);
      output.addVertex((west + east) / 2, (south + north) / 2);
    }
    output.addCategory(1, options.cat);
    output.endFeature(options.type === "area" ? FEATURE.centroid : FEATURE.line);
    new VectorWriter(store, options.output).finish(output.finish());
  },
});
