import { SwardError } from "../../src/base/errors.ts";
import { readLines } from "../../src/base/text.ts";
import { isXy } from "../../src/crs/describe.ts";
import { Route } from "../../src/crs/route.ts";
import { convertPoints, type PointLine } from "../../src/formats/points/convert_points.ts";
import { startGdalFor } from "../../src/gdal/start.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { type Crs, readCrs } from "../../src/store/project/crs.ts";

const WGS84 = "EPSG:4326";
const LINES_AT_ONCE = 10_000;

export default defineCommand({
  name: "m.proj",
  summary: "Converts coordinates from one CRS to another.",
  keywords: ["miscellaneous", "projection", "coordinates", "transformation"],
  notes: [
    "Each line has an easting or longitude, a northing or latitude, and perhaps a height. Angles " +
    "may be written 103.5W, 103:30W or 103d30'W. Blank lines and those that start with # are skipped.",
  ],
  options: {
    coordinates: { summary: "One point to convert", tuple: ["east", "north"] },
    input: { ...standard.fileInput, required: false },
    output: standard.fileOutput,
    separator: {
      summary: "Between fields; or two, for the input and the output, as in comma,pipe",
      default: "pipe",
      aliases: ["fs"],
      areAliasesOld: true,
    },
    proj_in: {
      summary: "CRS of the input, as PROJ parameters or EPSG:n; the project's if not given",
    },
    proj_out: { summary: "CRS of the output, as PROJ parameters or EPSG:n" },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: {
    i: "From WGS 84 longitude and latitude to the project's CRS",
    o: "From the project's CRS to WGS 84 longitude and latitude",
    d: "Print decimal degrees, and eight decimals of any unit",
    e: "Print the input before each result",
    c: "Print the names of the columns first",
  },
  rules: [
    oneRequired("coordinates", "input"),
    exclusive("coordinates", "input"),
    oneRequired("-i", "-o", "proj_out"),
    exclusive("-i", "-o"),
    exclusive("-i", "proj_in"),
    exclusive("-o", "proj_out"),
  ],
  examples: [
    { summary: "A point's longitude and latitude", line: "m.proj -od coordinates=600000,4920000" },
    { summary: "A GPS position in the project", line: "m.proj -i coordinates=-103.75,44.43" },
  ],

  async run({ options, flags }, context) {
    const { store, files, log, work, isPrinting } = context;
    using gdal = startGdalFor(context);
    const own = (): Crs => {
      const crs = readCrs(store);
      if (!isXy(crs)) return crs;
      throw new SwardError("An XY project has no CRS. Give both proj_in= and proj_out=.");
    };
    const from = options.proj_in ?? (flags.i ? WGS84 : own());
    const to = options.proj_out ?? (flags.o ? WGS84 : own());
    const pair = options.separator.split(",");
    const [inSeparator, outSeparator] =
      (pair.length === 2 && !pair.includes("") ? pair : [options.separator, options.separator]).map(
        separatorText,
      );
    const how = {
      route: new Route(gdal, from, to, { heights: "moved" }),
      separators: [inSeparator || " ", outSeparator] as const,
      isDecimal: flags.d,
      echoesInput: flags.e,
    };
    const keepsPoints = options.output === undefined && (!isPrinting || options.format === "json");
    const sink = keepsPoints ? undefined : files.create(options.output);
    const names = [...flags.e ? ["input_x", "input_y"] : [], "x", "y", "z"];
    if (flags.c) sink?.write(`${names.join(outSeparator)}\n`);

    const points: { x: number; y: number; z: number }[] = [];
    const batch: PointLine[] = [];
    const flush = async (): Promise<void> => {
      for (const { line, ...point } of convertPoints(batch.splice(0), how)) {
        if (sink) sink.write(`${line}\n`);
        else points.push(point);
      }
      await work.checkpoint();
    };
    const lines = options.coordinates
      ? [options.coordinates.join(" ")]
      : readLines(await files.open(options.input!));
    let number = 0;
    for (const text of lines) {
      number++;
      if (/^\s*(#|$)/.test(text)) continue;
      if (batch.push({ number, text }) === LINES_AT_ONCE) await flush();
    }
    await flush();
    how.route.report(log);
    return { points };
  },
});
