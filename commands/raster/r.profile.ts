import { valuesAt } from "../../src/analysis/raster/point_query.ts";
import { stationsAlong } from "../../src/analysis/raster/profile.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatFixed } from "../../src/base/numbers.ts";
import { colorLookup } from "../../src/color/color_lookup.ts";
import { cornersOfText, pointsOfList } from "../../src/formats/points/query_points.ts";
import { ewResolution, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { colorText } from "../../src/reports/raster/fields.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

const METRES = { meters: 1, kilometers: 1000, feet: 0.3048, miles: 1609.344 };

export default defineCommand({
  name: "r.profile",
  summary: "Gives a raster's values at equal steps along a line.",
  keywords: ["raster", "profile", "transect", "cross section", "sample"],
  notes: [
    "The steps start again at each corner, and stop short of the last point. The map is read " +
    "through the region and the mask.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.fileOutput,
    coordinates: { summary: "Corners of the line", tuple: ["east", "north"], multiple: true },
    file: {
      ...standard.fileInput,
      required: false,
      summary: "File with a corner on each line, as east,north; or - for standard input",
    },
    resolution: {
      summary: "Step, in the units of the coordinates; by default, the region's mean cell size",
      type: "number",
    },
    null_value: { summary: "Text for null", default: "*" },
    units: {
      summary: "Units of distance; by default the project's, or metres in lat/long",
      values: ["meters", "kilometers", "feet", "miles"],
    },
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: { g: "Give coordinates", c: "Give colours" },
  rules: [exclusive("coordinates", "file"), oneRequired("coordinates", "file")],
  printsTo: "output",
  examples: [{
    summary: "Heights every 500 m",
    line: "r.profile elevation.dem coordinates=595000,4920000,599000,4921000 resolution=500",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const { coordinates, file = "-", units } = options, latLong = isLatLong(region);
    const step = options.resolution ?? (nsResolution(region) + ewResolution(region)) / 2;
    if (step <= 0) throw new SwardError(`resolution= must be greater than 0, not ${step}.`);
    const map = openRaster(store, options.input), crs = readCrs(store);
    const corners = coordinates
      ? pointsOfList(coordinates, latLong)
      : cornersOfText(await files.readText(file), file, latLong);
    const stations = stationsAlong(corners, step, latLong ? ellipsoidOfCrs(crs) : undefined);
    const values = await valuesAt(map.reader(region), stations, false, work);
    const scale = units ? (latLong ? 1 : metresPerUnit(crs)) / METRES[units] : 1;
    const colorOf = flags.c && colorLookup(map.colors());
    let outside = 0;
    const points = stations.map(({ easting, northing, distance }, i) => {
      const turns = latLong ? Math.floor((easting - region.west) / 360) : 0;
      const isInside = northing > region.south && northing <= region.north &&
        easting - 360 * turns >= region.west && easting - 360 * turns < region.east;
      if (!isInside) outside++;
      const value = isInside ? values[i] : NaN;
      return {
        easting,
        northing,
        distance: distance * scale,
        value: Number.isNaN(value) ? null : value,
        ...colorOf && { color: colorText(colorOf(value)) },
      };
    });
    if (outside) {
      const subject = counted(outside, "point is", "points are");
      log.warn(`${subject} outside the region or on its south or east edge, and so null.`);
    }
    return { points, datatype: map.type };
  },

  *print({ points, datatype }, { options, flags }) {
    for (const { easting, northing, distance, value, color } of points) {
      const place = flags.g ? `${formatFixed(easting, 6)} ${formatFixed(northing, 6)}` : "";
      const text = value === null
        ? options.null_value
        : formatFixed(value, datatype === "CELL" ? 0 : 6);
      yield `${place} ${formatFixed(distance, 6)} ${text}${color ? ` ${color}` : ""}`;
    }
  },

  json: ({ points }) => points,
});
