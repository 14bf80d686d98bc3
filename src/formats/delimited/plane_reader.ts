// Delimited text with an x and a y on each row: which columns those are, and what they hold.
import { SwardError } from "../../base/errors.ts";
import type { Source } from "../../base/streams.ts";
import { joinAngles, parseAngle } from "../../grid/angles.ts";
import { isNumberText } from "../text/number_text.ts";
import { describeInput, excerpt } from "../text/text_input.ts";
import {
  coordinateAdvice,
  isIdentifier,
  namedPlanes,
  type Plane,
  planeColumns,
} from "./column_names.ts";
import { DelimitedReader, type DelimitedSettings } from "./reader.ts";

export interface PlaneSettings extends Omit<DelimitedSettings, "numeric"> {
  /** From 0. Without both, a header or the letters of angles tell, or else they are the first two. */
  readonly x?: number;
  readonly y?: number;
  readonly isLatLong: boolean;
  /** The further columns of numbers. It gets the fields of the row that told where x and y are. */
  readonly otherColumns: (fields: readonly string[] | undefined, plane: Plane) => number[];
  /** Whether the first of those is a z that the user did not choose. */
  readonly reportsHeight?: boolean;
}

const SAMPLE_LINES = 60;

export class PlaneReader {
  /** Its `numeric` begins with the columns of x and y. */
  readonly rows: DelimitedReader;
  /** For the user, if the file seems to have its coordinates in other columns. */
  readonly advice?: string;
  readonly #x: number;
  readonly #y: number;
  /** Whether the user or the file said which columns they are. */
  readonly #isSure: boolean;

  constructor(source: Source, private readonly settings: PlaneSettings) {
    const { x, y, otherColumns } = settings;
    const isChosen = (x ?? y) !== undefined, given: Plane = [x ?? 0, y ?? 1];
    const finding = (find: typeof planeColumns) => (fields: readonly string[]) => {
      const plane = isChosen ? undefined : find(fields);
      return plane && [...plane, ...otherColumns(fields, plane)];
    };
    const rows = this.rows = new DelimitedReader(source, {
      ...settings,
      numeric: [...given, ...otherColumns(undefined, given)],
      numericByName: finding((names) => planeColumns(names) ?? namedPlanes(names)[0]),
      // As in GRASS, two plain numbers at the start are the point.
      numericByValue: finding((it) =>
        it.slice(0, 2).every(isNumberText) ? undefined : letteredPlane(it)
      ),
      alsoNumeric: (text) => parseAngle(text) !== undefined || !!settings.alsoNumeric?.(text),
      // One who gives x=1 y=5 has counted the parts of the angles as columns.
      rewriting: (sample) =>
        Math.abs(given[0] - given[1]) === 1 && hasSpacedAngles(sample) ? joinAngles : undefined,
    });
    [this.#x, this.#y] = rows.numeric;
    this.#isSure = isChosen || planeColumns(rows.header ?? []) !== undefined;
    const skipped = isChosen ? undefined : rows.skipped.at(-1)?.split(/[,;|\t]/);
    this.advice = coordinateAdvice(rows.header ?? skipped, this.#x, this.#y) ??
      this.#adviceByValue();
    if (!isChosen) this.#accountForColumns();
  }

  x(): number {
    const value = this.rows.numberOrNaN(this.#x);
    return value === value ? value : this.#angle(this.#x, "easting", "x");
  }

  y(): number {
    const value = this.rows.numberOrNaN(this.#y);
    return value === value ? value : this.#angle(this.#y, "northing", "y");
  }

  #angle(column: number, axis: "easting" | "northing", role: string): number {
    const { rows } = this, text = rows.text(column), angle = parseAngle(text);
    if (!angle) return rows.number(column, role);
    const doubt = !this.settings.isLatLong
      ? "which is not a number. Degrees need a lat/long project, or v.import with epsg=4326"
      : (angle.axis ?? axis) !== axis
      ? `which is a ${role === "x" ? "latitude" : "longitude"}. Give the columns as x= and y=`
      : angle.isBare && !this.#isSure
      ? "which may not be degrees. If it is, give the columns as x= and y="
      : undefined;
    if (!doubt) return angle.degrees;
    throw rows.fault(`column ${column + 1} (${role}) holds ${excerpt(text)}, ${doubt}.`);
  }

  /** Says what was guessed, and refuses to guess where the header leaves it open. */
  #accountForColumns(): void {
    const { header, numeric } = this.rows, { log, name, reportsHeight } = this.settings;
    const named = (columns: readonly number[]): string =>
      columns.map((at, i) => `${"xyz"[i]}=${at + 1}${header?.[at] ? ` (${header[at]})` : ""}`).join(
        ", ",
      );
    const taken = numeric.slice(0, reportsHeight ? 3 : 2);
    const isUsual = taken.every((column, index) => column === index);
    if (this.#isSure || (!isUsual && namedPlanes(header ?? []).length === 0)) {
      const clue = this.#isSure ? "the header" : "the letters N, S, E and W";
      return void (isUsual || log?.info(`Going by ${clue}: ${named(taken)}.`));
    }
    if (!header) return;
    const subject = `The header of ${describeInput(name)}`, planes = namedPlanes(header);
    if (planes.length > 1) {
      const [[x, y]] = planes;
      throw new SwardError(
        `${subject} has several columns that may be x and y. Choose them: ` +
          `x=${x + 1} y=${y + 1} takes "${header[x]}" and "${header[y]}".`,
      );
    }
    if (header.length > taken.length && header.slice(0, 2).some(isIdentifier)) {
      throw new SwardError(
        `${subject} does not say which columns hold the coordinates: ` +
          `${excerpt(header.join(", "))}. Give their numbers as x= and y=.`,
      );
    }
    if (letteredPlane(this.rows.firstRow)) return;
    log?.warn(`${subject} names no coordinates, so they are taken to be ${named(taken)}.`);
  }

  #adviceByValue(): string | undefined {
    const { firstRow } = this.rows, [x, y] = letteredPlane(firstRow) ?? [];
    if (/^[EW]$/.test(firstRow[this.#x + 1]) && /^[NS]$/.test(firstRow[this.#y + 1])) {
      return `The letters in columns ${this.#x + 2} and ${this.#y + 2} are not used: ` +
        "south and west must be negative, or have their letter in the same field.";
    }
    const hasSide = (side: RegExp) => firstRow.some((text) => side.test(text));
    const mayBeParts = !this.#isSure && x === undefined && /^\d+$/.test(firstRow[0]);
    if (mayBeParts && hasSide(/^[\d.]*[NS]$/) && hasSide(/^[\d.]*[EW]$/)) {
      return "Columns 1 and 2 are taken for x and y, but letters for north or south and east or " +
        "west follow. If they are parts of angles, write each as one field, such as 45:30:15N.";
    }
    if (x === undefined || y === undefined || this.#isSure || x === this.#x) return undefined;
    return `Other columns hold a longitude and a latitude. To use them, give x=${x + 1} y=${
      y + 1
    }.`;
  }
}

/** The columns of a row's one longitude and one latitude, where their letters show them. */
export function letteredPlane(fields: readonly string[]): Plane | undefined {
  // A house number such as 12E is no angle.
  const axes = fields.map((text) =>
    /^[NSEW]?\d+[NSEW]?$/i.test(text) && fields.indexOf(text) > 1
      ? undefined
      : parseAngle(text)?.axis
  );
  const [x, y] = (["easting", "northing"] as const).map((axis) =>
    axes.indexOf(axis) === axes.lastIndexOf(axis) ? axes.indexOf(axis) : -1
  );
  return x < 0 || y < 0 ? undefined : [x, y];
}

/** Whether blanks stand both inside the angles and between the fields. */
function hasSpacedAngles(sample: string): boolean {
  const lines = sample.split("\n", SAMPLE_LINES).filter((line) => /^[^#]*\d/.test(line));
  // Beside a stronger separator, such a pair is the text of one field.
  const spaced = lines.filter((line) => !/[|;]/.test(line) && joinAngles(line) !== line);
  return 2 * spaced.length >= Math.max(1, lines.length);
}
