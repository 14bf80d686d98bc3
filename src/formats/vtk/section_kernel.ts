import type { OpenFiles } from "../../base/open_files.ts";
import type { Band, Slab } from "../../grid/bands.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import { bigEndian, type Chunk, compressChunk, littleEndian } from "./binary_encoding.ts";
import { cellPartProducer, cellProducer, cellTypeProducer } from "./cells.ts";
import { blankingProducer, fieldProducer, type Replaced } from "./fields.ts";
import { pointProducer } from "./points.ts";
import {
  BYTES_OF,
  levelOf,
  numbersPerPlace,
  placesBefore,
  type Producer,
  type VtkPlan,
  type VtkSection,
} from "./scene.ts";
import { AsciiEncoder } from "./text_encoding.ts";

/** The same rows of one section at a few depths, all in the file's order. */
export interface SectionTask extends Band {
  readonly section: number;
  readonly depths: readonly number[];
}

export const encodeSections = defineKernel(
  import.meta.url,
  "encodeSections",
  ({ plan, sections }: { plan: VtkPlan; sections: readonly VtkSection[] }, files) => {
    const text = new AsciiEncoder(plan);
    const replaced: Replaced = { infinite: 0, badColors: 0, hasValues: false };
    let current: { section: VtkSection; produce: Producer } | undefined;

    function encode(values: Float64Array, section: VtkSection, slab: Slab): Chunk {
      if (plan.encoding === "binary") return { head: bigEndian(values, section.type) };
      if (plan.encoding === "ascii") return { head: text.encode(values, section, slab) };
      // Sizes become running totals, which only the thread that writes the file can know.
      if (section.content === "sizes") return { head: littleEndian(values, "Float64").slice() };
      const bytes = littleEndian(values, section.type);
      const perPlace = numbersPerPlace(plan, section);
      if (perPlace === undefined) return { head: bytes.slice() };
      const places = placesBefore(plan, levelOf(plan, slab.depth), slab.firstRow);
      return compressChunk(bytes, places * perPlace * BYTES_OF[section.type]);
    }

    return ({ section: index, firstRow, rowCount, depths }: SectionTask) => {
      const section = sections[index];
      if (current?.section !== section) {
        current = { section, produce: producerOf(plan, section, files, replaced) };
      }
      const { produce } = current;
      Object.assign(replaced, { infinite: 0, badColors: 0, hasValues: false });
      const chunks = depths.map((depth) => {
        const slab = { firstRow, rowCount, depth };
        return encode(produce(slab), section, slab);
      });
      return { chunks, ...replaced };
    };
  },
);

function producerOf(
  plan: VtkPlan,
  section: VtkSection,
  files: OpenFiles,
  replaced: Replaced,
): Producer {
  switch (section.content) {
    case "field":
      return fieldProducer(plan, section.field, files, replaced);
    case "blanking":
      return blankingProducer(plan, section.field, files);
    case "points":
      return pointProducer(plan, files);
    case "cells":
      return cellProducer(plan, files);
    case "types":
      return cellTypeProducer(plan);
    default:
      return cellPartProducer(plan, files, section.content === "sizes");
  }
}
