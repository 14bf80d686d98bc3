import { SwardError, UnsupportedError } from "../../src/base/errors.ts";
import { parseColor } from "../../src/color/colors.ts";
import { MapServer } from "../../src/formats/wms/server.ts";
import { checkGridSize, gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { collective, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";

const METHODS = {
  nearest: "nearest",
  linear: "bilinear_f",
  cubic: "bicubic_f",
  cubicspline: "spline_f",
} as const;
const TILE_SIDE = { type: "integer", default: 512, range: [1, 8192] } as const;
/** The codes that WMS has for longitude and latitude, in that order, on three datums. */
const WMS_CODES = [84, 83, 27];

export default defineCommand({
  name: "r.in.wms",
  summary: "Fetches the current region from a web map server (WMS).",
  keywords: ["raster", "import", "WMS", "web", "imagery"],
  notes: [
    "A picture becomes OUTPUT.red, OUTPUT.green and OUTPUT.blue, and the composite OUTPUT. One band " +
    "of measurements in a TIFF becomes OUTPUT. Transparent pixels are null.",
    "Give srs= the project's own code if the server has it: then no pixel is resampled. -c shows " +
    "the server's layers and codes.",
    'Passwords and keys are recorded as "hidden". Where that word stands for one, as in a replay, ' +
    "it is read from SWARD_SECRET_NAME: SWARD_SECRET_PASSWORD for password=, and so on.",
  ],
  options: {
    url: {
      summary: "Address of the server",
      required: true,
      aliases: ["mapserver"],
      areAliasesOld: true,
    },
    output: { ...standard.rasterOutput, isPrefix: true },
    layers: { summary: "Layers to draw, the lowest first", required: true, multiple: true },
    styles: { summary: "A style for each layer", multiple: true },
    format: {
      summary: "Image format to ask for",
      values: ["geotiff", "tiff", "jpeg", "gif", "png", "png8"],
      default: "png",
    },
    srs: { summary: "EPSG code of the CRS to ask for", type: "integer", default: 4326 },
    driver: {
      summary: "Kind of service; the two for WMS are the same, and the others are not supported",
      values: ["WMS_GDAL", "WMS_GRASS", "WMTS_GRASS", "OnEarth_GRASS"],
      default: "WMS_GRASS",
      advanced: true,
    },
    wms_version: {
      summary: "Version of WMS",
      values: ["1.1.0", "1.1.1", "1.3.0"],
      default: "1.1.1",
    },
    maxcols: { ...TILE_SIDE, summary: "Most columns in one request" },
    maxrows: { ...TILE_SIDE, summary: "Most rows in one request" },
    urlparams: { summary: "More of the query, as in TIME=2020-06-01&key=abc" },
    username: { summary: "Name to log in with" },
    password: { summary: "Password to log in with", isSecret: true },
    method: {
      summary: "How pixels are resampled if srs= is not the project's",
      values: ["nearest", "linear", "cubic", "cubicspline"],
      default: "nearest",
    },
    region: { summary: "Saved region to fetch in place of the current one", reads: "region" },
    bgcolor: { summary: "Background colour, as 0xRRGGBB, R:G:B or a name" },
    proxy: { summary: "HTTP proxy, as host:port", advanced: true },
    proxy_user_pw: {
      summary: "Login for the proxy, as user:password",
      advanced: true,
      isSecret: true,
    },
    capfile_output: { summary: "With -c, the file to write", writes: "file" },
    timeout: {
      summary: "Seconds to wait for each request",
      type: "number",
      default: 60,
      range: [0.01, 86400],
      isNew: true,
    },
  },
  flags: {
    c: { summary: "Only print the server's capabilities", standsAlone: true },
    o: "Ask for an opaque image",
    b: "Write only the bands, and no composite",
  },
  unsupported: { options: ["gdal_createopt", "capfile"] },
  rules: [
    collective("username", "password"),
    requires("proxy_user_pw", "proxy"),
    requires("capfile_output", "-c"),
  ],
  examples: [
    { summary: "See what a server offers", line: "r.in.wms -c url=https://example.org/wms" },
    {
      summary: "Imagery for the region",
      line: "r.in.wms url=https://example.org/wms layers=ortho output=photo srs=26713",
    },
  ],

  async run({ options, flags }, context): Promise<{ maps: string[] }> {
    const { url, username, password, proxy, srs, wms_version: version } = options;
    if (url === undefined) throw new SwardError("Give url=, the address of the server.");
    if (!options.driver.startsWith("WMS_")) {
      throw new UnsupportedError(
        `driver=${options.driver} is not supported. Use the server's WMS address.`,
      );
    }
    using server = new MapServer(
      {
        ...{ url, username, password, proxy, proxyLogin: options.proxy_user_pw },
        ...{ extraQuery: options.urlparams, timeoutSeconds: options.timeout },
      },
      context.log,
      context.signal,
    );
    if (flags.c) {
      const answer = await server.get({
        SERVICE: "WMS",
        REQUEST: "GetCapabilities",
        VERSION: version,
      });
      context.files.create(options.capfile_output).write(answer);
      return { maps: [] };
    }
    const region = gridOf(
      options.region ? context.store.savedRegion(options.region) : context.region,
    );
    checkGridSize(region, "The region");
    const { importWms } = await import("../../src/formats/wms/import_wms.ts");
    const maps = await importWms(server, {
      ...{ output: options.output, region, version, format: options.format },
      ...{ layers: options.layers, styles: options.styles ?? [] },
      crs: `${WMS_CODES.includes(srs) ? "CRS" : "EPSG"}:${srs}`,
      tile: { rows: options.maxrows, cols: options.maxcols },
      isTransparent: !flags.o,
      background: options.bgcolor && hexColor(options.bgcolor),
      method: METHODS[options.method],
      makesComposite: !flags.b,
    }, context);
    context.log.info(`Wrote ${maps.join(", ")}.`);
    return { maps };
  },
});

function hexColor(text: string): string {
  const color = parseColor(text.replace(/^0x/i, "#"));
  if (color === undefined) throw new SwardError(`bgcolor= takes a colour, and "${text}" is none.`);
  return `0x${color.toString(16).padStart(6, "0").toUpperCase()}`;
}
