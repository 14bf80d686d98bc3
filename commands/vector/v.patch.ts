import { closeSeams } from "../../src/analysis/vector/cleaning/seams.ts";
import {
  CategoryShifts,
  commonColumns,
  shiftedTerms,
} from "../../src/analysis/vector/patched_table.ts";
import { appendFeatures, boxAreas, CategoryClashes } from "../../src/analysis/vector/patching.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { FeaturesBuilder } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import type { Store } from "../../src/store/store.ts";
import { indexKey } from "../../src/store/table/columns.ts";
import { createTable, editTable } from "../../src/store/table/edit_table.ts";
import { locateTable } from "../../src/store/table/open_table.ts";
import { appendRows } from "../../src/store/table/table_copy.ts";
import { openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import {
  defaultLink,
  VectorWriter,
  writeFeatures,
  writeVectorHistory,
} from "../../src/store/vector/vector_writer.ts";
import { checkOutputs } from "../_shared/vector_editing.ts";

export default defineCommand({
  name: "v.patch",
  summary: "Puts the features of several vectors into one.",
  keywords: ["vector", "geometry", "merge", "append"],
  notes: [
    "Boundaries are broken where they meet and kept once, and those that bound no area are " +
    "removed, unless -b is given. Other features stay as they are. The output is 3D if any input is.",
    "Categories stay as they are, and no table is copied, unless -e is given. Then the categories " +
    "of layer 1 are raised by 1 more than the highest so far, as in GRASS: two maps with 1, 2 " +
    "give 2, 3, 5, 6. The tables must have the same columns, in any order.",
  ],
  options: {
    input: { ...standard.vectorInput, summary: "Vector maps to read", multiple: true },
    output: standard.vectorOutput,
    bbox: { summary: "Vector map for the box around each input", writes: "vector" },
  },
  flags: {
    n: { summary: "Expect no topology", noEffect: "Sward needs none" },
    z: "Make a 3D map, even if no input is one",
    e: "Put the tables of layer 1 together too",
    a: "Add to the output, which must exist; needs --overwrite",
    b: "Leave the boundaries as they are; topology is built all the same",
  },
  examples: [{ summary: "Two maps in one", line: "v.patch roads,streams output=lines" }],

  async run({ options, flags }, { store, log, work }) {
    const inputs = options.input.map((name) => openVector(store, name));
    checkOutputs(store, inputs, [options.output, options.bbox]);
    const base = flags.a ? openOwnVector(store, options.output) : undefined;
    const maps = base ? [base, ...inputs] : inputs;
    const writer = base ? undefined : new VectorWriter(store, options.output);
    const shifts = flags.e ? patchTables(store, maps, writer) : [];

    const is3d = flags.z || maps.some((map) => map.batches().next().value.z);
    const output = new FeaturesBuilder(is3d), clashes = new CategoryClashes();
    const boxes = [];
    for (const [i, map] of maps.entries()) {
      const before = output.count;
      for (const features of map.batches()) {
        appendFeatures(output, features, shifts[i] ?? 0);
        clashes.add(i, features, flags.e ? 1 : undefined);
        await work.checkpoint();
      }
      if (options.bbox && map !== base) boxes.push(output.count > before ? map.box() : undefined);
    }
    const features = flags.b ? output.finish() : await closeSeams(output.finish(), {
      pause: () => work.checkpoint(),
      note(verb, count, noun, plural) {
        const text = `${verb} ${counted(count, noun, plural)}.`;
        if (count && /dangling|bridging|shrank/.test(noun)) log.warn(`${text} -b keeps them.`);
        else if (count) log.info(text);
      },
    });
    if (base) {
      writeVectorHistory(store, base.item, base.history());
      writeFeatures(store, base.item, features);
    }
    writer?.finish(features, { head: [["MAP NAME", "Output from v.patch"]] });
    if (options.bbox) new VectorWriter(store, options.bbox).finish(boxAreas(boxes));

    for (const [layer, count] of clashes.counts) {
      log.warn(
        `Features of different maps share ${counted(count, "category", "categories")} in layer ` +
          `${layer}. ${layer === 1 ? "-e" : "v.category option=sum"} sets them apart.`,
      );
    }
    const left = inputs.flatMap((map) => map.links()).filter((it) => !flags.e || it.layer !== 1);
    if (left.length) {
      log.warn(`Did not copy ${counted(left.length, "table")}: -e copies those of layer 1.`);
    }
    return { features: features.types.length };
  },
});

/** Gives the shift of each map's categories. With no writer, the first map takes the others' rows. */
function patchTables(store: Store, maps: readonly VectorMap[], writer?: VectorWriter): number[] {
  const bare = maps.find((map) => !map.findLink(1));
  if (bare) throw new SwardError(`-e needs a table in layer 1, and "${bare.item.name}" has none.`);
  const columns = commonColumns(maps), [first] = maps;
  const link = writer ? defaultLink(writer.item.name, 1, first.table(1).key) : first.link(1);
  const address = locateTable(store, link, (writer ?? first).item);
  writer?.addLink(link);
  const table = writer
    ? createTable(store, { ...address, key: undefined }, columns)
    : editTable(store, address);
  const key = table.column(link.key).name, numbering = new CategoryShifts();
  const shifts = maps.map((map, i) => numbering.next(map, !writer && i === 0));
  maps.forEach((map, i) => {
    if (!writer && i === 0) return;
    const source = map.table(1), terms = shiftedTerms(source, table, key, shifts[i]);
    appendRows(store, source, { table, path: address.path }, terms);
  });
  indexKey(table, key);
  return shifts;
}
