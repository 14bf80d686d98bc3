import { writeDerived } from "../../src/analysis/vector/derived_vector.ts";
import { categoriesIn } from "../../src/analysis/vector/feature_choice.ts";
import { FigureSet } from "../../src/analysis/vector/selection/figure_set.ts";
import {
  type FigureTest,
  matchingAny,
  relatedToAny,
  select,
} from "../../src/analysis/vector/selection/selection.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { PREDICATES } from "../../src/geometry/relate/predicates.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

const kinds = {
  values: ["point", "line", "boundary", "centroid", "area"],
  multiple: true,
  default: "point,line,area",
} as const;

const OPERATORS = {
  overlap: "The same as intersects",
  equals: "Covers just the same places as a feature of B",
  disjoint: "Meets no feature of B",
  intersects: "Has any point in common with one",
  touches: "Meets one, but their interiors do not meet",
  crosses: "Is a line that crosses a line or an area's edge, or an area that a line runs out of",
  within: "Is inside one, and not only on its boundary",
  contains: "Has one within it",
  overlaps: "Shares an area or a length with one of its own kind, and neither holds the other",
  relate: "Fits the pattern in relate= with one",
} as const;

export default defineCommand({
  name: "v.select",
  summary: "Copies the features of one vector that have a spatial relation to those of another.",
  keywords: ["vector", "geometry", "spatial query", "select", "intersects", "within"],
  notes: [
    "The relations are those of Simple Features. They are worked out exactly, with no tolerance " +
    "and without heights. A line of no length counts as a point. An area with no centroid is a hole.",
    "-r gives all the rest of the map, so also the features of other kinds and those with no category.",
  ],
  options: {
    ainput: { ...standard.vectorInput, summary: "Vector to select from (A)" },
    alayer: { ...standard.layer, summary: "Layer of A; -1 for any", layerOf: "ainput" },
    atype: { ...kinds, summary: "Kinds of feature in A" },
    binput: { ...standard.vectorInput, summary: "Vector to select by (B)" },
    blayer: { ...standard.layer, summary: "Layer of B; -1 for any", layerOf: "binput" },
    btype: { ...kinds, summary: "Kinds of feature in B" },
    output: standard.vectorOutput,
    operator: { summary: "What a feature of A must do", values: OPERATORS, default: "overlap" },
    relate: { summary: "DE-9IM pattern for operator=relate, such as T*F**F***" },
  },
  flags: {
    t: "Do not copy the tables",
    c: "Use features that have no category too",
    r: "Copy what is not selected",
  },
  examples: [
    { summary: "Sites in fields", line: "v.select ainput=archsites binput=fields output=farmed" },
    {
      summary: "Fields that no road meets",
      line: "v.select ainput=fields binput=roads output=remote operator=disjoint",
    },
  ],

  async run({ options, flags }, { store, log, work }) {
    const { operator, output } = options, pattern = options.relate?.toUpperCase();
    if (operator === "relate" && !/^[TF012*]{9}$/.test(pattern ?? "")) {
      throw new SwardError("operator=relate needs relate=, with nine of T, F, 0, 1, 2 and *.");
    }
    if (operator !== "relate" && pattern !== undefined) {
      throw new SwardError(`relate= is for operator=relate, not operator=${operator}.`);
    }
    const [a, b] = (["a", "b"] as const).map((side) => {
      const name = options[`${side}input`],
        map = openVector(store, name),
        features = map.features();
      const layer = map.layerNumber(options[`${side}layer`]), types = options[`${side}type`];
      const skipped = new Set<number>();
      const set = new FigureSet(map, types, (label) => {
        if (label < 0) return false;
        if (flags.c || categoriesIn(features, label, layer).length) return true;
        skipped.add(label);
        return false;
      });
      if (skipped.size) {
        const fate = flags.r && side === "a" ? "Copied without testing" : "Skipped";
        log.warn(
          `${fate} ${
            counted(skipped.size, "feature")
          } of "${name}" with no category in layer ${layer}. -c tests those too.`,
        );
      } else if (set.count === 0) log.warn(`"${name}" has no feature of type ${types}.`);
      return set;
    });
    const meets = relatedToAny(b, PREDICATES.intersects);
    const test: FigureTest = operator === "relate"
      ? matchingAny(b, pattern!)
      : operator === "disjoint"
      ? (figure) => !meets(figure)
      : operator === "overlap"
      ? meets
      : relatedToAny(b, PREDICATES[operator]);
    const features = await select(a, test, flags.r, work);
    writeDerived(store, a.map, output, features, flags.t ? "none" : "used");
    if (features.types.length === 0) log.warn(`Nothing was selected, so "${output}" is empty.`);
    return { features: features.types.length };
  },
});
