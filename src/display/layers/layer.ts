import type { Grid } from "../../grid/region.ts";
import type { GridLayer } from "./grid.ts";
import type { LegendLayer } from "./legend_content.ts";
import type { RasterLayer, RgbLayer, ShadeLayer } from "./raster.ts";
import { MapFrame, type Scene } from "./scene.ts";
import type { VectorLayer } from "./vector_style.ts";

/** A drawing command with its arguments. It is plain data, so that it can be kept and redrawn. */
export type Layer = RasterLayer | RgbLayer | ShadeLayer | VectorLayer | GridLayer | LegendLayer;

export async function drawLayer(
  layer: Layer,
  region: Grid,
  setting: Omit<Scene, "frame">,
): Promise<void> {
  const { canvas } = setting, scene = { ...setting, frame: new MapFrame(region, canvas.window) };
  canvas.clip = canvas.window;
  switch (layer.command) {
    case "d.rast":
      return await (await import("./raster.ts")).drawRaster(layer, scene);
    case "d.rgb":
      return await (await import("./raster.ts")).drawRgb(layer, scene);
    case "d.shade":
      return await (await import("./raster.ts")).drawShade(layer, scene);
    case "d.vect":
      return await (await import("./vector.ts")).drawVector(layer, scene);
    case "d.grid":
      return await (await import("./grid.ts")).drawGrid(layer, scene);
    case "d.legend":
      return await (await import("./legend.ts")).drawLegend(layer, scene);
  }
}

/** The command line that draws the layer, with every option, spelled as GRASS lists it. */
export function layerLine({ command, options, flags }: Layer): string {
  const letters = Object.entries(flags).filter(([, isSet]) => isSet).map(([letter]) => letter);
  const quoted = (text: string): string =>
    /^[\w@%+=:,./-]*$/.test(text) ? text : `"${text.replace(/["$`\\]/g, "\\$&")}"`;
  return [
    command,
    ...letters.map((letter) => `-${letter}`),
    ...Object.entries(options).filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${name}=${quoted(`${value}`)}`),
  ].join(" ");
}
