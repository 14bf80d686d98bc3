import { LIMITS } from "../base/limits.ts";
import type { Expression, Link, Modifier, Offset, Statement } from "./syntax.ts";
import { numberOf, syntaxError, type Token, tokenize } from "./tokens.ts";

/** From the loosest to the tightest, each with the function that it stands for. */
const OPERATOR_LEVELS: readonly Readonly<Record<string, string>>[] = [
  { "||": "or", "|||": "or2" },
  { "&&": "and", "&&&": "and2" },
  { "|": "bitor" },
  { "&": "bitand" },
  { "==": "eq", "!=": "ne" },
  { ">": "gt", ">=": "ge", "<": "lt", "<=": "le" },
  { "<<": "shiftl", ">>": "shiftr", ">>>": "shiftru" },
  { "+": "add", "-": "sub" },
  { "*": "mul", "/": "div", "%": "mod" },
];
const BINARY = new Map(
  OPERATOR_LEVELS.flatMap((operators, level) =>
    Object.entries(operators).map(([symbol, name]) => [symbol, { name, level }] as const)
  ),
);
const UNARY = new Map([["-", "neg"], ["!", "not"], ["~", "bitnot"]]);

export function parseStatements(text: string, isMap: (name: string) => boolean): Statement[] {
  const source = text.replace(/^[ \t]*(end|exit)[ \t]*$[^]*/m, "");
  return new Parser(source, withoutInnerLineEnds(tokenize(source, isMap))).statements();
}

/** A line end inside brackets ends no statement. */
function withoutInnerLineEnds(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => {
    depth += text === "(" ? 1 : text === ")" ? -1 : 0;
    return text !== "\n" || depth <= 0;
  });
}

class Parser {
  #index = 0;
  #depth = 0;

  constructor(private readonly source: string, private readonly tokens: readonly Token[]) {}

  statements(): Statement[] {
    const statements: Statement[] = [];
    while (this.#next.kind !== "end") {
      if (this.#take(";") || this.#take("\n")) continue;
      const start = this.#next.at;
      const expression = this.#expression();
      if (!["", ";", "\n"].includes(this.#next.text)) throw this.#expected("an operator");
      statements.push({ expression, text: this.source.slice(start, this.#next.at).trim() });
    }
    return statements;
  }

  #expression(): Expression {
    return this.#nested(() => this.#binding() ?? this.#conditional());
  }

  #binding(): Expression | undefined {
    const length = this.tokens[this.#index + 1]?.text === "@" ? 3 : 1;
    const isNamed = this.#next.kind === "name" || this.#next.kind === "quoted";
    if (!isNamed || this.tokens[this.#index + length]?.text !== "=") return undefined;
    const name = this.#mapName();
    this.#take("=");
    return { kind: "binding", name, value: this.#expression() };
  }

  #conditional(): Expression {
    const condition = this.#binary(0);
    if (!this.#take("?")) return condition;
    const chosen = this.#expression();
    this.#require(":");
    return { kind: "call", name: "if", args: [condition, chosen, this.#expression()] };
  }

  #binary(minLevel: number): Expression {
    const first = this.#power();
    const rest: Link[] = [];
    for (let operator; (operator = BINARY.get(this.#next.text)) && operator.level >= minLevel;) {
      const symbol = this.tokens[this.#index++].text;
      const { name, level } = operator;
      rest.push({ name, symbol, operand: this.#nested(() => this.#binary(level + 1)) });
    }
    return rest.length ? { kind: "chain", first, rest } : first;
  }

  #power(): Expression {
    const base = this.#unary();
    if (!this.#take("^")) return base;
    return { kind: "call", name: "pow", args: [base, this.#nested(() => this.#power())] };
  }

  #unary(): Expression {
    const name = UNARY.get(this.#next.text);
    if (!name) return this.#atom();
    const symbol = this.tokens[this.#index++].text;
    return { kind: "call", name, symbol, args: [this.#nested(() => this.#unary())] };
  }

  #atom(): Expression {
    const token = this.#next;
    if (token.kind === "number") return numberOf(this.tokens[this.#index++].text);
    if (this.#take("(")) {
      const inner = this.#expression();
      this.#require(")");
      return inner;
    }
    if (token.kind === "name" && this.tokens[this.#index + 1].text === "(") {
      this.#index += 2;
      const args: Expression[] = [];
      if (this.#next.text !== ")") {
        do args.push(this.#expression()); while (this.#take(","));
      }
      this.#require(")");
      return { kind: "call", name: token.text, args };
    }
    const isModified = token.kind === "symbol" && /[@#]$/.test(token.text);
    const modifier = (isModified ? this.tokens[this.#index++].text : "") as Modifier;
    return { kind: "name", modifier, name: this.#mapName(), offset: this.#offset() };
  }

  #mapName(): string {
    const part = (): string => {
      const { kind, text } = this.#next;
      if (kind !== "name" && kind !== "quoted") {
        throw this.#expected("a map, a number or a function");
      }
      this.#index++;
      return kind === "quoted" ? text.slice(1, -1) : text;
    };
    const name = part();
    if (!this.#take("@")) return name;
    return `${name}@${this.#next.kind === "number" ? this.tokens[this.#index++].text : part()}`;
  }

  #offset(): Offset | undefined {
    if (!this.#take("[")) return undefined;
    const steps: number[] = [];
    do {
      const sign = this.#take("-") ? -1 : 1;
      if (!/^\d{1,9}$/.test(this.#next.text)) throw this.#expected("a whole number");
      steps.push(sign * Number(this.tokens[this.#index++].text) + 0);
    } while (steps.length < 3 && this.#take(","));
    this.#require("]");
    const [row, col = 0, depth = 0] = steps;
    return [row, col, depth];
  }

  get #next(): Token {
    return this.tokens[this.#index];
  }

  #take(symbol: string): boolean {
    const found = this.#next.text === symbol;
    if (found) this.#index++;
    return found;
  }

  #require(symbol: string): void {
    if (!this.#take(symbol)) throw this.#expected(`"${symbol}"`);
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > LIMITS.expressionDepth) {
      const cause =
        `it is nested more than ${LIMITS.expressionDepth} deep. Give its inner parts names, as in ` +
        "eval(t = ..., ...)";
      throw syntaxError(this.source, this.#next.at, cause);
    }
    const expression = parse();
    this.#depth--;
    return expression;
  }

  #expected(what: string): Error {
    const { text, at } = this.#next;
    return syntaxError(
      this.source,
      at,
      `expected ${what}, ${text.trim() ? `not "${text}"` : "but it ends"}`,
    );
  }
}
