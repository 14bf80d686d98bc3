import {
  type Pipeline,
  type Redirect,
  ScriptSyntaxError,
  type SimpleCommand,
  type Statement,
  WAY_OUT,
  type Word,
  type WordPart,
} from "./syntax.ts";

const BLANKS = /(?:[ \t]|\\\n)*(?:#[^\n]*)?/y;
const REDIRECT = /2>&1|1?>&2|2>>|2>(?!&)|<<-|<<(?!<)|<(?![<&(>])|1?>>|1?>(?![&(|])/y;
const REFUSED = /\|\||\|&|&(?!&)|<<<|\d*[<>][&(|>]?|[()]|;;/y;
const ASSIGNMENT = /[A-Za-z_]\w*=/y;
const PLAIN_TEXT = /[^ \t\n;&|<>()'"\\$`]+/y;
const VARIABLE = /\$(?:[A-Za-z_]\w*|\d|\{(?:[A-Za-z_]\w*|\d+)\})/y;
const ESCAPES: Readonly<Record<string, string>> = {
  "n": "\n",
  "r": "\r",
  "t": "\t",
  "\\": "\\",
  "'": "'",
  '"': '"',
};
const KEYWORD =
  /(?:if|then|else|elif|fi|for|while|until|do|done|case|esac|function|eval|source|[.!{}]|\[\[?)(?=[\s;]|$)/y;

export function parseScript(text: string): Statement[] {
  return new ScriptParser(text).statements();
}

class ScriptParser {
  #at = 0;
  #counted = { at: 0, line: 1 };
  /** Here-documents whose text begins after the current line. */
  readonly #awaited: { redirect: Redirect; stripsTabs: boolean; line: number }[] = [];

  constructor(private readonly text: string, firstLine = 1) {
    this.#counted.line = firstLine;
  }

  statements(): Statement[] {
    const statements: Statement[] = [];
    for (this.#skipLines(); !this.#ended; this.#skipLines()) {
      const statement = [this.#pipeline()];
      while (this.#takeOperator(/&&/y)) statement.push(this.#pipeline());
      statements.push(statement);
      this.#take(/;/y);
    }
    this.#readHereDocuments();
    return statements;
  }

  /** Text in which only `$` and `\` are special, up to the closing quote or the end. */
  expandable(isQuoted: boolean): WordPart[] {
    const parts: WordPart[] = [{ text: "", quoted: true }];
    const line = this.#line;
    while (!(isQuoted ? this.#take(/"/y) : this.#ended)) {
      if (this.#ended) throw new ScriptSyntaxError('A " is not closed.', line, true);
      if (this.#take(/\\\n/y)) continue;
      const text = this.#take(isQuoted ? /\\["$`\\]/y : /\\[$`\\]/y)?.slice(1) ??
        this.#take(isQuoted ? /[^"$`\\]+|\\/y : /[^$`\\]+|\\/y);
      parts.push(text === undefined ? this.#expansion(true) : { text, quoted: true });
    }
    return parts;
  }

  #pipeline(): Pipeline {
    const pipeline = [this.#command()];
    while (this.#takeOperator(/\|/y)) pipeline.push(this.#command());
    return pipeline;
  }

  #command(): SimpleCommand {
    const command: SimpleCommand = { line: this.#line, assignments: [], words: [], redirects: [] };
    const { assignments, words, redirects } = command;
    this.#refuse(KEYWORD);
    for (;; this.#take(BLANKS)) {
      const operator = this.#take(REDIRECT);
      if (operator) {
        redirects.push(this.#redirect(operator.replace(/^1/, "")));
        continue;
      }
      this.#refuse(REFUSED);
      if (this.#ended || "\n;&|".includes(this.text[this.#at])) break;
      const name = words.length === 0 ? this.#take(ASSIGNMENT)?.slice(0, -1) : undefined;
      if (name) assignments.push({ name, value: this.#word() });
      else words.push(this.#word());
    }
    if (assignments.length + words.length + redirects.length > 0) return command;
    throw new ScriptSyntaxError(
      `A command is missing before "${this.text[this.#at]}".`,
      this.#line,
    );
  }

  #redirect(operator: string): Redirect {
    if (operator === "2>&1" || operator === ">&2") return { operator, target: [] };
    this.#take(BLANKS);
    const target = this.#word();
    if (target.length === 0) {
      throw new ScriptSyntaxError(`A name is missing after "${operator}".`, this.#line);
    }
    if (!operator.startsWith("<<")) return { operator: operator as Redirect["operator"], target };
    const redirect: Redirect = { operator: "<<", target };
    this.#awaited.push({ redirect, stripsTabs: operator === "<<-", line: this.#line });
    return redirect;
  }

  #word(): Word {
    const parts: WordPart[] = [];
    for (;;) {
      const plain = this.#take(PLAIN_TEXT);
      if (plain) parts.push({ text: plain, quoted: false });
      else if (this.#take(/\\\n/y)) continue;
      else if (this.#take(/"/y)) { for (const part of this.expandable(true)) parts.push(part); }
      else if (this.text.startsWith("$'", this.#at)) parts.push(this.#escapedText());
      else if (/['\\]/.test(this.text[this.#at] ?? "")) parts.push(this.#literal());
      else if (/[$`]/.test(this.text[this.#at] ?? "")) parts.push(this.#expansion(false));
      else return parts;
    }
  }

  #literal(): WordPart {
    const text = this.#take(/'[^']*'/y)?.slice(1, -1) ?? this.#take(/\\./suy)?.slice(1);
    if (text !== undefined) return { text, quoted: true };
    const cause = this.text[this.#at] === "'"
      ? "A ' is not closed."
      : "The last line ends with \\.";
    throw new ScriptSyntaxError(cause, this.#line, true);
  }

  /** `$'...'`, in which a backslash names a character. */
  #escapedText(): WordPart {
    const line = this.#line, body = this.#take(/\$'(?:[^'\\]|\\.)*'/sy)?.slice(2, -1);
    if (body === undefined) throw new ScriptSyntaxError("A $' is not closed.", line, true);
    const text = body.replace(/\\(x[0-7][0-9a-fA-F]|.)/gs, (whole, name: string) => {
      if (name.length > 1) return String.fromCharCode(parseInt(name.slice(1), 16));
      if (name in ESCAPES) return ESCAPES[name];
      throw new ScriptSyntaxError(`Session files do not support "${whole}". ${WAY_OUT}`, line);
    });
    return { text, quoted: true };
  }

  #expansion(quoted: boolean): WordPart {
    const variable = this.#take(VARIABLE)?.replace(/[${}]/g, "");
    if (variable) return { variable, quoted };
    this.#refuse(quoted ? /`|\$[({?$@*#!-]/y : /`|\$[({?$@*#!"-]/y);
    return { text: this.#take(/\$/y)!, quoted };
  }

  #readHereDocuments(): void {
    for (const { redirect, stripsTabs, line } of this.#awaited.splice(0)) {
      const end = redirect.target.map((part) => "text" in part ? part.text : `$${part.variable}`)
        .join("");
      const firstLine = this.#line;
      let body = "";
      for (;;) {
        if (this.#ended) {
          throw new ScriptSyntaxError(`No line "${end}" ends the <<${end}.`, line, true);
        }
        const next = this.#take(/[^\n]*\n?/y)!.replace(stripsTabs ? /^\t+/ : /^/, "");
        if (next === end || next === `${end}\n`) break;
        body += next;
      }
      redirect.target = redirect.target.some((part) => part.quoted)
        ? [{ text: body, quoted: true }]
        : new ScriptParser(body, firstLine).expandable(false);
    }
  }

  /** Takes an operator after which the command may go on in the next line. */
  #takeOperator(pattern: RegExp): boolean {
    const operator = this.#take(pattern);
    if (!operator) return false;
    this.#skipLines();
    if (this.#ended) {
      throw new ScriptSyntaxError(`A command is missing after "${operator}".`, this.#line, true);
    }
    return true;
  }

  #skipLines(): void {
    for (this.#take(BLANKS); this.#take(/\n/y); this.#take(BLANKS)) this.#readHereDocuments();
  }

  #refuse(pattern: RegExp): void {
    const found = this.#take(pattern);
    if (!found) return;
    const hint = /^[()]$/.test(found) ? " Put an expression in quotes." : "";
    throw new ScriptSyntaxError(
      `Session files do not support "${found}".${hint} ${WAY_OUT}`,
      this.#line,
    );
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.text)?.[0];
    this.#at += found?.length ?? 0;
    return found;
  }

  get #ended(): boolean {
    return this.#at >= this.text.length;
  }

  get #line(): number {
    const counted = this.#counted;
    for (; counted.at < this.#at; counted.at++) if (this.text[counted.at] === "\n") counted.line++;
    return counted.line;
  }
}
