import { LayerTables } from "../../src/analysis/vector/layer_tables.ts";
import { SwardError } from "../../src/base/errors.ts";
import { isXy } from "../../src/crs/describe.ts";
import { openOtherProject } from "../../src/crs/other_project.ts";
import { DEFAULT_MAX_SEGMENT_LENGTH, reprojectFeatures } from "../../src/formats/ogr/reproject.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

export default defineCommand({
  name: "v.proj",
  summary: "Brings a vector map from another project into this one's CRS.",
  keywords: ["vector", "projection", "transformation", "import"],
  options: {
    location: { summary: "Project that holds the map", required: true, aliases: ["project"] },
    mapset: { summary: "Mapset that holds the map; else one named as the current mapset" },
    input: { summary: "Vector map to read" },
    dbase: { summary: "Folder that holds that project; else the one that holds this project" },
    smax: {
      summary: "Longest segment in metres; longer ones get more vertices, unless this is 0",
      type: "number",
      default: DEFAULT_MAX_SEGMENT_LENGTH,
    },
    output: {
      ...standard.vectorOutput,
      required: false,
      summary: "Vector map to write; else named as the input",
    },
  },
  flags: {
    l: "List the vector maps of that mapset",
    z: "Transform heights too; they are above the ellipsoid unless the CRS has a vertical datum",
    w: "Let longitudes pass 180 degrees, so that a map across that meridian stays whole",
    b: { summary: "Build no topology", noEffect: "Sward always builds it" },
  },
  unsupported: { options: ["pipeline"] },
  examples: [{
    summary: "Roads from a lat/long project",
    line: "v.proj location=world mapset=PERMANENT input=roads",
  }],

  async run({ options, flags }, context): Promise<{ maps: string[] }> {
    const { store, files, work } = context;
    const other = openOtherProject(store, files, options);
    if (flags.l) return { maps: other.list("vector", other.mapset.name) };
    if (options.input === undefined) throw new SwardError("Give input=, or -l to list the maps.");
    if (other.mapset.projectPath === store.mapset.projectPath) {
      throw new SwardError(`"${options.location}" is the current project. Use g.copy.`);
    }
    const [from, to] = [readCrs(other), readCrs(store)];
    if (isXy(from) || isXy(to)) {
      const name = (isXy(to) ? store : other).mapset.projectName;
      throw new SwardError(`Project "${name}" is plain XY, with no CRS to transform by.`);
    }
    const map = openVector(other, options.input);
    const writer = new VectorWriter(store, options.output ?? map.item.name);
    using gdal = startGdalFor(context);
    const job = {
      from,
      to,
      longestSegment: options.smax,
      movesHeights: flags.z,
      unwrapped: flags.w,
    };
    const { features, remarks } = await reprojectFeatures(gdal, map.features(), job, context);
    const tables = new LayerTables(store, writer, map.links().length);
    await work.each(
      map.links(),
      ({ layer, name }) => tables.copy(map.table(layer), { layer, name }),
    );
    const head = [...map.head()].filter(([key]) => key !== "PROJ" && key !== "ZONE");
    writer.finish(features, { head, history: map.history(), remarks });
    return { maps: [writer.item.name] };
  },

  print: ({ maps }, { flags }) => flags.l ? maps : [],
});
