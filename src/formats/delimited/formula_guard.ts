// Keeps a spreadsheet from running the text of a CSV file as formulas.
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted, parseNumber } from "../../base/numbers.ts";
import type { UserFiles } from "../../store/io_context.ts";

const FORMULA_START = /^[=+\-@\t\r]/;
/** GDAL writes text to an ODS file as text, unless it starts so. */
export const ODS_FORMULA_START = /^of:=/;

interface Surroundings {
  environment(name: string): string | undefined;
}

/** One for each command, so that it warns once. */
export class FormulaGuard {
  /** How many texts were changed. */
  count = 0;

  /** Without `start`, nothing is changed. */
  constructor(readonly start?: RegExp) {}

  /** The guard that the user's SWARD_CSV asks for. */
  static of(context: Surroundings, start = FORMULA_START): FormulaGuard {
    const choice = context.environment("SWARD_CSV") || "safe";
    if (choice !== "safe" && choice !== "exact") {
      throw new SwardError(`SWARD_CSV takes safe or exact, not "${choice}".`);
    }
    return new FormulaGuard(choice === "safe" ? start : undefined);
  }

  text(text: string): string {
    if (!this.start?.test(text)) return text;
    if (/^[+-]/.test(text) && parseNumber(text) !== undefined) return text;
    this.count++;
    return `'${text}`;
  }

  /** A field of CSV, in quotes if it needs them. */
  field(text: string, separator: string): string {
    const safe = this.text(text);
    const needsQuotes = safe.includes(separator) || /["\r\n]/.test(safe);
    return needsQuotes ? `"${safe.replaceAll('"', '""')}"` : safe;
  }

  report(log: Log): void {
    if (this.count === 0) return;
    log.warn(
      `Put an apostrophe before ${counted(this.count, "value")} that a spreadsheet would run as ` +
        "a formula. For the exact text, set SWARD_CSV=exact.",
    );
  }
}

/** Prints a result as CSV. A command's `print` cannot, since it has no settings and no log. */
export function printCsv(
  context: Surroundings & { log: Log; files: UserFiles; isPrinting: boolean },
  file: string | undefined,
  linesOf: (guard: FormulaGuard) => Iterable<string>,
): void {
  if (!context.isPrinting && (file ?? "-") === "-") return;
  const guard = FormulaGuard.of(context);
  const sink = context.files.create(file);
  for (const line of linesOf(guard)) sink.write(`${line}\n`);
  guard.report(context.log);
}
