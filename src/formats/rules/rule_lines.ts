import { SwardError } from "../../base/errors.ts";

/** A line of a rule file that holds a rule. */
export interface RuleLine {
  readonly number: number;
  /** Without the space around it. */
  readonly text: string;
  /** As it was typed. */
  readonly raw: string;
  /** Refuses the line, naming its place and the cause. */
  fail(cause: string): never;
}

const MAX_QUOTED = 60;
/** A spreadsheet's error in place of a value is not one. */
const COMMENT = /^#(?!N\/A|(DIV\/0|VALUE|REF|NUM|NULL)!|NAME\?)/;

/** The lines up to `end`, but for blank ones and comments. `file` is the name that the user gave. */
export function* ruleLines(content: string, file: string): Generator<RuleLine> {
  const source = file === "-" ? "standard input" : `"${file}"`;
  for (const [index, raw] of content.replaceAll("\0", "").split("\n").entries()) {
    const text = raw.trim();
    if (/^(end|exit)(\s+#.*)?$/i.test(text)) return;
    // Spreadsheets save an empty row as its separators.
    if (/^[\s,;]*$/.test(text) || COMMENT.test(text)) continue;
    const fail = (cause: string): never => {
      const shown = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text;
      throw new SwardError(`Line ${index + 1} of ${source}, ${JSON.stringify(shown)}: ${cause}.`);
    };
    yield { number: index + 1, text, raw, fail };
  }
}

export function noRules(file: string, example: string): SwardError {
  const source = file === "-" ? "Standard input" : `"${file}"`;
  return new SwardError(`${source} holds no rules. A rule is a line such as: ${example}`);
}
