// A command of your own gets GRASS's argument rules, help, undo and replay.
import { defineCommand, standard, temporary } from "../mod.ts";

export const normalize = defineCommand({
  name: "r.normalize",
  summary: "Scales a raster so that its values run from 0 to a top value.",
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    top: { summary: "Highest value of the output", type: "number", default: 1 },
  },
  async run({ options: { input, output, top } }, context) {
    const { min, max } = await context.run("r.univar", { map: input }) as {
      min: number;
      max: number;
    };
    const expression = `"${output}" = double("${input}" - ${min}) / ${max - min} * ${top}`;
    await context.run("r.mapcalc", { expression });
    return { min, max };
  },
});

if (import.meta.main) {
  await using gis = await temporary();
  gis.define(normalize);
  await gis.exec('g.region n=1 e=5 res=1; r.mapcalc "ramp = 10 * col()"');
  await gis.exec("r.normalize ramp out=percent top=100");
  console.log((await gis.readRaster("percent")).cells.join(" "));
  await gis.exec("g.undo; g.list type=raster");
}
