import { SwardError, UnsupportedError } from "../../src/base/errors.ts";
import { setProjectCrs, withDatum, withoutDatumShift } from "../../src/crs/change_crs.ts";
import type { ListedCrs } from "../../src/crs/code_list.ts";
import { DATUMS } from "../../src/crs/datums.ts";
import { wktOf } from "../../src/crs/definitions.ts";
import { describeCrs, isXy } from "../../src/crs/describe.ts";
import { definitionOf, planOf } from "../../src/crs/project_crs.ts";
import type { Gdal } from "../../src/gdal/gdal.ts";
import { type Grid, regionOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import {
  datumLines,
  flatWkt,
  plainLines,
  projWords,
  shellLines,
  XY_LINE,
} from "../../src/reports/crs_report.ts";
import { type Crs, readCrs } from "../../src/store/project/crs.ts";

interface Result {
  /** PROJ_INFO and PROJ_UNITS; both are empty for XY. */
  readonly info: Readonly<Record<string, string>>;
  readonly units: Readonly<Record<string, string>>;
  readonly srid: string | null;
  /** With -w. */
  readonly wkt?: string;
  /** With -j. */
  readonly proj?: string;
  /** With list_codes=. */
  readonly codes?: readonly ListedCrs[];
}

const SOURCES = ["georef", "wkt", "srid", "proj4", "epsg"] as const;
type Sources = { readonly [Name in typeof SOURCES[number]]: string | number | undefined };

export default defineCommand({
  name: "g.proj",
  summary: "Prints the CRS of the project, a file or a code, or makes a project in it.",
  keywords: ["general", "projection", "CRS", "EPSG", "WKT", "create project"],
  notes: [
    "With none of georef=, wkt=, srid=, proj4= and epsg=, the CRS is the project's. -c changes " +
    "what the project's coordinates mean, and reprojects no map.",
  ],
  options: {
    georef: { summary: "Take the CRS of this raster or vector file", reads: "file" },
    wkt: { summary: "Take the WKT in this file, or - for standard input", reads: "file" },
    srid: { summary: "Take this code, as in EPSG:4326 or ESRI:54009" },
    proj4: { summary: "Take these PROJ parameters, or - for standard input" },
    epsg: { summary: "Take this EPSG code", type: "integer", range: [1, 1000000] },
    list_codes: { summary: "List the codes of this authority, such as EPSG or ESRI" },
    datum: { summary: "Put the CRS on this datum; list prints their names" },
    datum_trans: {
      summary: "Only 0: PROJ chooses the datum shift for each place",
      type: "integer",
      default: 0,
      advanced: true,
    },
    location: { summary: "Make this project, beside the current one", aliases: ["project"] },
    format: {
      summary: "Form of the output",
      values: ["plain", "shell", "json", "wkt", "proj4"],
      isNew: true,
    },
  },
  flags: {
    p: "Print the CRS as the project's files hold it",
    g: "Print key=value lines",
    d: "Print the datum and its shift",
    j: "Print PROJ parameters",
    f: "With -w or -j, print all on one line",
    w: "Print WKT",
    e: "With -w, print ESRI's kind of WKT",
    t: "Drop the shift that comes with a known datum, so that PROJ chooses one",
    c: "Declare the current project to be in this CRS (in PERMANENT only)",
  },
  rules: [
    exclusive(...SOURCES),
    exclusive("-g", "-d", "-j", "-w", "-p"),
    requires("-c", ...SOURCES, "datum"),
  ],
  examples: [
    { summary: "The project's CRS", line: "g.proj -p" },
    { summary: "A code as WKT", line: "g.proj -w epsg=26713" },
  ],

  async run({ options, flags }, context): Promise<Result> {
    const { store, log } = context;
    const { location, datum, format, list_codes: authority } = options;
    if (options.datum_trans !== 0) {
      throw new UnsupportedError(
        "datum_trans= is not supported: PROJ chooses the shift. Leave it out.",
      );
    }
    const [wantsWkt, wantsProj] = [flags.w || format === "wkt", flags.j || format === "proj4"];
    const prints = wantsWkt || wantsProj || flags.p || flags.g || flags.d || format !== undefined;
    if (!(prints || flags.c || location || authority || datum === "list") && context.isPrinting) {
      throw new SwardError(
        "Give -p, -g, -w or -j to print the CRS, or location= to make a project.",
      );
    }
    const hasSource = SOURCES.some((name) => options[name] !== undefined);
    using gdal = hasSource || wantsWkt || wantsProj || authority
      ? (await import("../../src/gdal/start.ts")).startGdal(log)
      : undefined;
    let { crs, grid } = hasSource
      ? await givenCrs(gdal!, options, context)
      : { crs: readCrs(store) };
    if (datum !== undefined && datum !== "list") crs = withDatum(crs, datum);
    if (flags.t) crs = withoutDatumShift(crs);
    const region = grid && regionOf(grid);
    if (location !== undefined) {
      const { intoNewProject } = await import("../../src/formats/new_project.ts");
      await intoNewProject(context, location, planOf(crs, region), () => {});
      log.info(`Made the project "${location}".`);
    } else if (flags.c && setProjectCrs(store, crs, region)) {
      log.warn("The default region was reset. Run g.region -d in every other mapset.");
    }
    const definition = wantsWkt ? crs.wkt ?? definitionOf(gdal!, crs) : undefined;
    return {
      info: Object.fromEntries(crs.info),
      units: Object.fromEntries(crs.units),
      srid: crs.srid ?? null,
      wkt: definition && wktOf(gdal!, definition, flags.e ? "WKT1_ESRI" : "WKT2"),
      proj: wantsProj && !isXy(crs) ? projWords(gdal!, crs).join(" ") : undefined,
      codes: authority === undefined ? undefined : await (
        await import("../../src/crs/code_list.ts")
      ).listCodes(gdal!, authority, context.work),
    };
  },

  json: ({ info, units, srid, wkt, proj, codes }) =>
    codes ?? { ...info, srid, ...units, wkt, proj4: proj },

  print({ info, units, srid, wkt, proj, codes }, { options: { format, datum }, flags }) {
    if (codes) return codes.map(({ code, name, proj }) => `${code}|${name}|${proj}`);
    if (datum === "list") {
      return DATUMS.map(({ name, ellipsoid, wktNames }) => `${name}|${wktNames[0]}|${ellipsoid}`);
    }
    if (flags.w || format === "wkt") {
      return [wkt === undefined ? XY_LINE : flags.f ? flatWkt(wkt) : wkt];
    }
    if (flags.j || format === "proj4") {
      return !proj ? [XY_LINE] : flags.f ? [proj] : proj.split(/ (?=\+)/);
    }
    const crs = {
      info: new Map(Object.entries(info)),
      units: new Map(Object.entries(units)),
      srid: srid ?? undefined,
    };
    if (flags.d) return datumLines(crs);
    if (flags.g || format === "shell") return shellLines(crs, format === "shell");
    return flags.p || format === "plain" ? plainLines(crs) : [];
  },
});

async function givenCrs(
  gdal: Gdal,
  { georef, wkt, srid, proj4, epsg }: Sources,
  context: Context,
): Promise<{ crs: Crs; grid?: Grid }> {
  const { files, log } = context;
  if (georef !== undefined) {
    const { openCurrentData } = await import("../../src/formats/live_database.ts");
    const { georeferenceOf } = await import("../../src/formats/file_crs.ts");
    const found = georeferenceOf(await openCurrentData(gdal, context, `${georef}`));
    if (isXy(found.crs)) log.warn(`"${georef}" has no CRS.`);
    return found;
  }
  const file = wkt ?? (proj4 === "-" ? "-" : undefined);
  const text = file === undefined
    ? `${srid ?? proj4 ?? `EPSG:${epsg}`}`
    : await files.readText(`${file}`);
  if (!text.trim()) throw new SwardError("The CRS that was given is empty.");
  return { crs: describeCrs(gdal, text.trim()) };
}
