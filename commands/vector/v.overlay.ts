import { overlayAreas } from "../../src/analysis/vector/overlay/area_overlay.ts";
import { overlayLines } from "../../src/analysis/vector/overlay/line_overlay.ts";
import {
  type OverlayInput,
  OverlayOutput,
} from "../../src/analysis/vector/overlay/overlay_output.ts";
import { SwardError } from "../../src/base/errors.ts";
import { FEATURE } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

export default defineCommand({
  name: "v.overlay",
  summary: "Cuts the areas or lines of one vector map with the areas of another.",
  keywords: ["vector", "geometry", "intersection", "union", "clip", "difference"],
  notes: [
    "Each piece gets a new category, and a row with the columns of both maps as a_NAME and " +
    "b_NAME. Only areas with a category in their layer count. The result is 2D.",
  ],
  options: {
    ainput: { ...standard.vectorInput, summary: "Map A, of areas or lines" },
    alayer: { ...standard.layer, summary: "Layer of A, by number or name", layerOf: "ainput" },
    atype: {
      summary: "Features of A to use; auto goes by the first that it finds",
      values: ["line", "area", "auto"],
      default: "auto",
    },
    binput: { ...standard.vectorInput, summary: "Map B, of areas" },
    blayer: { ...standard.layer, summary: "Layer of B, by number or name", layerOf: "binput" },
    btype: { summary: "Features of B to use", values: ["area"], default: "area" },
    operator: {
      summary: "What to keep",
      required: true,
      values: {
        and: "what is in both",
        or: "what is in either, for areas only",
        not: "what is in A and not in B",
        xor: "what is in just one, for areas only",
      },
    },
    output: standard.vectorOutput,
    olayer: {
      summary: "Layers for the new categories, those of A and those of B; 0 for none",
      type: "integer",
      multiple: true,
      range: [0, 2147483647],
      default: "1,0,0",
    },
    snap: {
      summary: "Distance over which the areas of B move to meet those of A; 0 or less for none",
      type: "number",
      default: "1e-8",
    },
  },
  flags: { t: "Make no table" },
  examples: [
    {
      summary: "The soils of each field",
      line: "v.overlay ainput=fields binput=soils operator=and output=field_soils",
    },
    {
      summary: "Roads outside the fields",
      line: "v.overlay ainput=roads atype=line binput=fields operator=not output=open_roads",
    },
  ],

  async run({ options, flags }, { store, log, work }) {
    const { operator, snap, olayer } = options;
    if (olayer.length > 3) throw new SwardError("olayer= takes up to three layers, as in 1,0,0.");
    const open = (name: string, layer: string): OverlayInput => {
      const map = openVector(store, name);
      return { map, layer: map.layerNumber(layer) };
    };
    const inputs = [
      open(options.ainput, options.alayer),
      open(options.binput, options.blayer),
    ] as const;
    const { types } = inputs[0].map.features();
    const first = types.find((type) => type !== FEATURE.point);
    const needsAreas = operator === "or" || operator === "xor";
    const isLines = options.atype === "auto"
      ? first === FEATURE.line && !(needsAreas && types.includes(FEATURE.centroid))
      : options.atype === "line";
    if (isLines && needsAreas) {
      throw new SwardError(`operator=${operator} is for areas. With lines, use "and" or "not".`);
    }
    if (first === undefined && types.length > 0) {
      throw new SwardError(
        `"${options.ainput}" has only points, and an overlay needs lines or areas.`,
      );
    }
    if (inputs[1].map.areas().centroidOf.length === 0) {
      log.warn(`"${options.binput}" has no areas.`);
    }
    const item = store.checkOutput("vector", options.output);
    if (
      [options.ainput, options.binput].some((name) =>
        fullName(store.require("vector", name)) === fullName(item)
      )
    ) {
      throw new SwardError(`"${item.name}" is an input. Give the output another name.`);
    }

    const output = new OverlayOutput([0, 1, 2].map((i) => olayer[i] ?? 0));
    const overlay = { inputs, operator, snap, output, pause: () => work.checkpoint() };
    await (isLines ? overlayLines(overlay) : overlayAreas(overlay));
    const writer = new VectorWriter(store, options.output);
    if (!flags.t) await output.writeTables(store, writer, inputs, work);
    await work.checkpoint();
    writer.finish(output.features.finish());
    if (output.categoryCount === 0) log.warn(`Nothing is left, so "${item.name}" is empty.`);
    return { categories: output.categoryCount };
  },
});
