// Lines of coordinates from one CRS to another.
import { SwardError } from "../../base/errors.ts";
import { formatFixed, parseNumber } from "../../base/numbers.ts";
import type { Route } from "../../crs/route.ts";
import { formatAngle, parsePosition, positionFields } from "./point_text.ts";

export interface PointLine {
  readonly number: number;
  readonly text: string;
}

export interface PointConversion {
  readonly route: Route;
  readonly separators: readonly [input: string, output: string];
  readonly isDecimal: boolean;
  readonly echoesInput: boolean;
}

export interface ConvertedPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The point as it is printed, with whatever followed it on its line. */
  readonly line: string;
}

export function convertPoints(lines: readonly PointLine[], how: PointConversion): ConvertedPoint[] {
  const { route, separators: [inSeparator, outSeparator] } = how;
  const isLatLong = { from: route.from.isGeographic, to: route.to.isGeographic };
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(lines.length));
  const parts = lines.map(({ number, text }, i) => {
    const fields = positionFields(text, inSeparator, isLatLong.from);
    const east = parsePosition(fields[0], isLatLong.from ? "EW" : undefined);
    const north = parsePosition(fields[1] ?? "", isLatLong.from ? "NS" : undefined);
    if (east === undefined || north === undefined) {
      throw new SwardError(
        `Line ${number} does not start with an easting and a northing: "${text.slice(0, 60)}".\n` +
          `The fields are split at ${JSON.stringify(inSeparator)}; separator= changes that.`,
      );
    }
    const height = parseNumber(fields[2] ?? "");
    [x[i], y[i], z[i]] = [east, north, height ?? 0];
    return { input: fields.slice(0, 2), rest: fields.slice(height === undefined ? 2 : 3) };
  });
  route.move(x, y, z);
  return parts.map(({ input, rest }, i) => {
    if (Number.isNaN(x[i])) {
      throw new SwardError(
        `Line ${lines[i].number}: ${input.join(", ")} has no place in the output CRS.` +
          (isLatLong.from ? " Longitude comes first." : ""),
      );
    }
    const texts = !how.isDecimal && isLatLong.to
      ? [formatAngle(x[i], "EW"), formatAngle(y[i], "NS"), formatFixed(z[i], 3)]
      : [x[i], y[i], z[i]].map((value) => formatFixed(value, how.isDecimal ? 8 : 2));
    const line = [...how.echoesInput ? input : [], ...texts].join(outSeparator);
    return { x: x[i], y: y[i], z: z[i], line: [line, ...rest].join(" ") };
  });
}
