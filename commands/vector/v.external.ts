import { SwardError, UnsupportedError } from "../../src/base/errors.ts";
import { compareCrss, requireSameCrs } from "../../src/crs/compare.ts";
import { indexLayer } from "../../src/formats/links/simple_topology.ts";
import { mapNameFrom } from "../../src/formats/ogr/import_map.ts";
import { VectorFile } from "../../src/formats/ogr/vector_file.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { readCrs } from "../../src/store/project/crs.ts";
import { writeLinkIndex } from "../../src/store/vector/link_writer.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";
import {
  importOptions,
  type ImportResult,
  listingFlags,
  listingLines,
  readableFormats,
} from "../_shared/import_options.ts";

export default defineCommand({
  name: "v.external",
  summary: "Makes a layer of a vector file usable as a map, without copying it.",
  keywords: ["vector", "import", "link", "external", "OGR", "Shapefile", "GeoPackage"],
  notes: [
    "Each command reads the file as it is then, and none changes it. A feature's category is its " +
    "id in the file, which starts at 0 in a Shapefile.",
  ],
  options: {
    input: importOptions.input,
    layer: { summary: "Layer of the file; needed if it has several" },
    where: standard.where,
    output: { ...importOptions.output, summary: "Vector map to write; else named as the layer" },
  },
  flags: {
    ...listingFlags,
    o: "Take the coordinates as they are, whatever the file's CRS",
    j: { summary: "Only check that the file is in the project's CRS", standsAlone: true },
    t: {
      summary: "List each layer with its type, 1 if its CRS fits, and its geometry column",
      standsAlone: true,
    },
    b: "Write no index. Sward needs none, and GRASS then needs v.build",
  },
  examples: [{ summary: "Use a Shapefile where it is", line: "v.external input=lots.shp" }],

  async run({ options, flags }, context): Promise<ImportResult> {
    const { store, files, log, work } = context, { input, where } = options;
    if (flags.f) return await readableFormats(log);
    if (input === undefined) throw new SwardError("Give input=, the vector file to link.");
    if (/^PG:/.test(input)) throw new UnsupportedError("Sward cannot link to a database server.");
    using file = new VectorFile(context, input);
    const layers = await file.layerNames(options.layer === undefined ? undefined : [options.layer]);
    if (flags.l) return { layers };
    const project = readCrs(store);
    const compared = async (layer: string) => {
      const crs = await file.crsOf([layer], project);
      return { crs, comparison: await compareCrss(() => file.gdal(), crs, project, "kept") };
    };
    if (flags.t) {
      const lines = await Array.fromAsync(layers, async (layer) => {
        const { type = "none", name = "" } = (await file.info(layer)).geometryFields[0] ?? {};
        const kind = type === "Geometry" ? "unknown(any)" : type.toLowerCase();
        return [layer, kind, Number((await compared(layer)).comparison.isNear), name].join();
      });
      return { layers: lines };
    }
    const [layer] = layers;
    if (layers.length > 1) {
      throw new SwardError(
        `"${input}" has several layers. Give layer=, one of: ${layers.join(", ")}.`,
      );
    }
    if (flags.j || !flags.o) {
      const { crs, comparison } = await compared(layer);
      requireSameCrs(comparison, { subject: input, file: crs, project, importer: "v.import", log });
      if (flags.j) return {};
    }
    const writer = new VectorWriter(store, options.output ?? mapNameFrom(layer));
    const rows = await file.read(layer, { where, usesIds: true });
    if (!flags.b) writeLinkIndex(store, writer.item, await indexLayer(rows, work));
    writer.finishAsLink({
      source: files.exists(input) ? files.resolve(input) : input,
      layer,
      where,
    });
    return { map: writer.item.name };
  },

  print: listingLines,
});
