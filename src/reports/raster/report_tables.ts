// The boxed tables of r.report.
import type {
  Amount,
  ClassBranch,
  ClassTree,
} from "../../analysis/raster/statistics/class_tree.ts";
import { classText } from "./class_report.ts";
import { headingLines, type ReportHeading } from "./report_heading.ts";
import { type Unit, type UnitColumn, unitColumn } from "./report_units.ts";

export interface ReportLayout {
  readonly units: readonly Unit[];
  readonly nullText: string;
  /** The least; a table that needs more gets it. */
  readonly pageWidth: number;
  /** 0 for no pages. */
  readonly pageLength: number;
  readonly hasHeading: boolean;
  readonly hasFormFeeds: boolean;
  readonly isScientific: boolean;
}

const UNITS_PER_TABLE = 3;
const TITLE = "Category Information";
const LEAST_LABEL_WIDTH = "description".length;
/** A rule, the total and the edge. */
const FOOT_LINES = 3;

/** The lines of one class. */
interface Row {
  readonly lines: readonly string[];
  /** What goes between it and the row before. */
  readonly rule?: string;
}

export function* reportLines(
  report: ReportHeading & ClassTree,
  layout: ReportLayout,
): Generator<string> {
  const { units, pageLength, hasFormFeeds } = layout;
  let feed = "";
  for (let first = 0; first < units.length; first += UNITS_PER_TABLE) {
    const columns = units.slice(first, first + UNITS_PER_TABLE)
      .map((unit) => unitColumn(unit, report, layout.isScientific));
    for (const page of new Table(report, columns, layout).pages(layout.hasHeading && !first)) {
      let count = 0;
      for (const line of page) yield count++ ? line : feed + line;
      for (; count < pageLength; count++) yield "";
      feed = hasFormFeeds ? "\f" : "";
    }
  }
  if (feed) yield feed;
}

class Table {
  /** Of each map's column of values. */
  readonly #valueWidths: number[];
  /** Between the outer bars, and of the part before the numbers. */
  readonly #width: number;
  readonly #leftWidth: number;

  constructor(
    private readonly report: ReportHeading & ClassTree,
    private readonly columns: readonly UnitColumn[],
    private readonly layout: ReportLayout,
  ) {
    const widths = this.#valueWidths = report.maps.map(() => 1);
    const measure = (branches: readonly ClassBranch[], depth: number): void =>
      branches.forEach((branch) => {
        widths[depth] = Math.max(widths[depth], this.#valueOf(branch).length);
        if (branch.categories) measure(branch.categories, depth + 1);
      });
    measure(report.categories, 0);
    const numbersWidth = columns.reduce((sum, { width }) => sum + width + 1, 0);
    this.#leftWidth = Math.max(
      layout.pageWidth - 2 - numbersWidth,
      widths.reduce((sum, width) => sum + width + 1, LEAST_LABEL_WIDTH),
      TITLE.length,
    );
    this.#width = this.#leftWidth + numbersWidth;
  }

  /** A page that goes on with a class starts with that class's row again. */
  *pages(hasHeading: boolean): Generator<string[]> {
    const { report, layout: { pageLength } } = this;
    const [edge, rule] = ["+", "|"].map((end) => end + "-".repeat(this.#width) + end);
    const title = " ".repeat(Math.max(0, this.#leftWidth - TITLE.length - 1) >> 1) + TITLE;
    const heads = [title, `${"#".padStart(this.#valueWidths[0])}|description`]
      .map((text, i) => this.#line(text, (column) => column.heads[i]));
    const heading = hasHeading ? headingLines(report, this.#width, pageLength > 0) : [];
    let page = [edge, ...heading.map((line) => `|${line}|`), ...heads, rule];
    let previous: readonly Row[] = [];
    const linesOf = (path: readonly Row[]): string[] =>
      path.filter((row, depth) => row !== previous[depth]).flatMap((row, i) =>
        row.rule && (i || previous.length) ? [row.rule, ...row.lines] : row.lines
      );
    for (const path of this.#paths(report, [])) {
      const isFull = pageLength && page.length + linesOf(path).length + FOOT_LINES >= pageLength;
      if (isFull && previous.length) {
        yield [...page, edge];
        [page, previous] = [[edge, ...heads, rule], []];
      }
      page.push(...linesOf(previous.length ? path : path.map((row, i) => this.#ruled(row, i))));
      previous = path;
    }
    yield [...page, rule, this.#line("TOTAL", (column) => column.textOf(report, report)), edge];
  }

  /** For each class of the last map, the rows from the first map's down to its own. */
  *#paths(parent: Amount & Partial<ClassTree>, above: readonly Row[]): Generator<Row[]> {
    for (const [index, branch] of parent.categories!.entries()) {
      const row = { lines: this.#lines(branch, parent, above.length) };
      const path = [...above, branch.categories || !index ? this.#ruled(row, above.length) : row];
      if (branch.categories) yield* this.#paths(branch, path);
      else yield path;
    }
  }

  #ruled({ lines }: Row, depth: number): Row {
    const left = this.#indent(depth).padEnd(this.#leftWidth, "-");
    return { lines, rule: this.#line(left, ({ width }) => "-".repeat(width)) };
  }

  #lines(branch: ClassBranch, parent: Amount, depth: number): string[] {
    const start = `${this.#indent(depth)}${
      this.#valueOf(branch).padStart(this.#valueWidths[depth])
    }|`;
    const room = this.#leftWidth - start.length;
    const [label, ...more] = wrapped(branch.label, room);
    const dots = branch.categories ? "" : " .".repeat(room).slice(label.length, room);
    return [
      this.#line(start + label + dots, (column) => column.textOf(branch, parent)),
      ...more.map((text) =>
        this.#line(this.#indent(depth + 1) + text, ({ width }) => " ".repeat(width))
      ),
    ];
  }

  #indent(depth: number): string {
    return this.#valueWidths.slice(0, depth).map((width) => `${" ".repeat(width)}|`).join("");
  }

  #valueOf(branch: ClassBranch): string {
    return classText(branch, { nullText: this.layout.nullText, reals: "range" });
  }

  #line(left: string, textOf: (column: UnitColumn) => string): string {
    return `|${left.padEnd(this.#leftWidth)}|${this.columns.map(textOf).join("|")}|`;
  }
}

/** Breaks at spaces, and inside a word that is too long. */
function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  while (text.length > width) {
    const space = text.lastIndexOf(" ", width), end = space > 0 ? space : width;
    lines.push(text.slice(0, end));
    text = text.slice(end).trimStart();
  }
  return text || lines.length === 0 ? [...lines, text] : lines;
}
