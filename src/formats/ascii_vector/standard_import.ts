// GRASS's standard ASCII vector format: a header, then for each feature a line such as `L 3 1`,
// its vertices and its categories.
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted, formatFixed, parseInteger } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import type { Decoding } from "../../base/text.ts";
import {
  FEATURE,
  featureName,
  type Features,
  FeaturesBuilder,
  type FeatureType,
  isPointLike,
} from "../../geometry/features.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import { type Axis, parseCoordinate } from "../../grid/coordinates.ts";
import type { Work } from "../../parallel/work.ts";
import { RowScanner } from "../delimited/row_scanner.ts";
import { numberInStyle, twoReadings } from "../text/number_text.ts";
import { describeInput, excerpt, LineError, wholeLines } from "../text/text_input.ts";
import { TEXT_KEYS } from "./feature_export.ts";

interface StandardSettings {
  readonly name: string;
  readonly decoding: Decoding;
  readonly is3d: boolean;
  readonly isLatLong: boolean;
}

const TYPES: Readonly<Record<string, FeatureType>> = {
  P: FEATURE.point,
  L: FEATURE.line,
  B: FEATURE.boundary,
  A: FEATURE.boundary,
  C: FEATURE.centroid,
  F: FEATURE.face,
  K: FEATURE.kernel,
};
const FEATURE_LINE = /^([PLBACFK])\s*(\d+)(?:\s+(\d+))?$/i;
const KEPT_KEYS = [...TEXT_KEYS, "OTHER INFO"];
/** The project and the features decide these. */
const DERIVED_KEY = /^(PROJ|(UTM )?ZONE|(WEST|EAST|SOUTH|NORTH) EDGE)$/;
const LINES_BETWEEN_CHECKPOINTS = 16384;

export class StandardReader {
  readonly head = new Map<string, string>();
  readonly #lines: RowScanner;
  readonly #builder: FeaturesBuilder;
  readonly #left = { dead: 0, only3d: 0, heights: 0 };

  constructor(source: Source, private readonly settings: StandardSettings) {
    const dialect = { separators: "", isSpaced: true, quote: "" };
    this.#lines = new RowScanner(wholeLines(source, settings.name, settings.decoding), dialect);
    this.#builder = new FeaturesBuilder(settings.is3d);
  }

  async read(work: Work, log: Log): Promise<Features> {
    let checked = 0;
    for (let hasMore = this.#readHeader(); hasMore; hasMore = this.#next()) {
      this.#readFeature();
      if (this.#lines.line - checked < LINES_BETWEEN_CHECKPOINTS) continue;
      checked = this.#lines.line;
      await work.checkpoint();
    }
    if (this.#lines.line === 0) {
      throw new SwardError(
        `There is nothing in ${describeInput(this.settings.name)}. For an empty map, use -e.`,
      );
    }
    const { dead, only3d, heights } = this.#left;
    if (dead) log.warn(`Left out ${counted(dead, "feature")} marked as deleted by a small letter.`);
    if (only3d) {
      log.warn(
        `Left out ${counted(only3d, "face or kernel", "faces or kernels")}. To keep them, add -z.`,
      );
    }
    if (heights) {
      const heightsAre = counted(heights, "height is", "heights are");
      log.warn(
        `The map is 2D, so ${heightsAre} lost. To keep them, add -z.`,
      );
    }
    return this.#builder.finish();
  }

  #next(): boolean {
    while (this.#lines.next()) if (!this.#lines.isComment) return true;
    return false;
  }

  /** Stops at the first feature, if there is one. */
  #readHeader(): boolean {
    while (this.#next()) {
      const line = this.#lines.source().trim();
      if (FEATURE_LINE.test(line)) return true;
      const colon = line.indexOf(":");
      const [key, value] = [
        line.slice(0, colon).trim().toUpperCase(),
        line.slice(colon + 1).trim(),
      ];
      if (colon < 0) throw this.#unexpected('a line of the header, or a feature such as "L 2 1"');
      if (key === "VERTI") return this.#next();
      if (KEPT_KEYS.includes(key)) this.head.set(key, value);
      else if (key === "MAP SCALE") {
        this.head.set(key, `${parseInt(value.replace(/^1:/, "")) || 1}`);
      } else if (key === "MAP THRESH") {
        this.head.set(key, formatFixed(numberInStyle(value, {}) || 0, 6));
      } else if (!DERIVED_KEY.test(key)) {
        throw this.#fault(`${excerpt(key)} is no key of the header.`);
      }
    }
    return false;
  }

  #readFeature(): void {
    const lines = this.#lines, builder = this.#builder;
    const [, letter, vertexText, categoryText = "0"] = FEATURE_LINE.exec(lines.source().trim()) ??
      [];
    if (!letter) {
      throw this.#unexpected('a feature such as "L 2 1"', "Check the counts of the one before.");
    }
    const [type, start, vertices] = [TYPES[letter.toUpperCase()], lines.line, Number(vertexText)];
    if (vertices === 0 || (isPointLike(type) && vertices > 1)) {
      throw this.#fault(`a ${featureName(type)} cannot have ${vertices} vertices.`);
    }
    const isDead = !Object.hasOwn(TYPES, letter);
    const isUnfit = !builder.is3d && (type === FEATURE.face || type === FEATURE.kernel);
    const isKept = !isDead && !isUnfit;
    for (let i = 0; i < vertices; i++) {
      this.#nextOf(start, "a vertex");
      if (
        lines.count < 2 || lines.count > 3 ||
        lines.text(0).charCodeAt(0) > 64 && FEATURE_LINE.test(lines.source().trim())
      ) {
        throw this.#unexpected(`vertex ${i + 1} of the ${vertices} that line ${start} announces`);
      }
      const x = this.#coordinate(0, "easting"), y = this.#coordinate(1, "northing");
      const z = lines.count > 2 ? this.#coordinate(2, "size") : 0;
      if (!isKept) continue;
      if (z !== 0 && !builder.is3d) this.#left.heights++;
      builder.addVertex(x, y, z);
    }
    for (let i = 0; i < Number(categoryText); i++) {
      this.#nextOf(start, "a category");
      const [layer = 0, category = NaN] = [
        parseInteger(lines.text(0)),
        parseInteger(lines.text(1)),
      ];
      if (lines.count !== 2 || layer < 1 || !(Math.max(layer, Math.abs(category)) <= MAX_CELL)) {
        throw this.#unexpected(`a layer and a category for the feature on line ${start}`);
      }
      if (isKept) builder.addCategory(layer, category);
    }
    if (isKept) builder.endFeature(type);
    else this.#left[isDead ? "dead" : "only3d"]++;
  }

  #nextOf(start: number, part: string): void {
    if (this.#next()) return;
    throw new LineError(
      this.settings.name,
      start,
      `the file ends, and this feature still lacks ${part}.`,
    );
  }

  #coordinate(field: number, axis: Axis): number {
    const plain = this.#lines.decimal(field);
    if (plain === plain) return plain;
    const text = this.#lines.text(field);
    const value = parseCoordinate(text, axis, this.settings.isLatLong && axis !== "size") ??
      numberInStyle(text, {});
    if (value === undefined) {
      throw this.#fault(`${twoReadings(text)}. Write it with a decimal point.`);
    }
    if (value !== value) throw this.#fault(`${excerpt(text)} is not a coordinate.`);
    return value;
  }

  #unexpected(expected: string, advice = ""): LineError {
    return this.#fault(
      `expected ${expected}, not ${excerpt(this.#lines.source().trim())}. ${advice}`.trim(),
    );
  }

  #fault(cause: string): LineError {
    return new LineError(this.settings.name, this.#lines.line, cause);
  }
}
