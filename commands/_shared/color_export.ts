// What r.colors.out and r3.colors.out share.
import type { Log } from "../../src/base/log.ts";
import { channelsOf, type Color } from "../../src/color/colors.ts";
import { rulesOfTable } from "../../src/formats/rules/color_rules.ts";
import type { RasterMap } from "../../src/store/raster/raster_map.ts";
import type { VolumeMap } from "../../src/store/volume/volume_map.ts";

type ExportedRules = ReturnType<typeof rulesOfTable>;

export const colorExportFlags = { p: "Give the values as percentages of the map's range" } as const;

export function exportedRules(
  map: RasterMap | VolumeMap,
  inPercent: boolean,
  log: Log,
): ExportedRules {
  const range = map.range();
  const table = range ? map.colors() : map.storedColors() ?? { rules: [] };
  if (table.inverted) {
    const tool = map.item.kind === "raster" ? "r.colors" : "r3.colors";
    log.warn(`The map shows these colours reversed. Give -n to ${tool} with the rules.`);
  }
  return rulesOfTable(table, inPercent ? range : undefined);
}

export function rulesJson({ stops, nullColor, defaultColor }: ExportedRules): unknown {
  const hex = (color: Color): string =>
    `#${Uint8Array.from(channelsOf(color)).toHex().toUpperCase()}`;
  return {
    table: stops.map(({ value, color }) => ({ value, color: hex(color) })),
    nv: hex(nullColor),
    default: hex(defaultColor),
  };
}
