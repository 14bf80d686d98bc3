// The functions that a long program is cut into. Thousands of functions would fill the memory while
// they wait to be optimised, so pieces that differ only in their numbers share one.

/** An array's number, a place in `spill`, or a literal other than those that test for null. */
const NUMBERED =
  /\b(input|first|output|draws)(\d+)|(?<=spill\[)\d+|(?<![\w.])(?!(?:0|2147483648)(?![\w.]))\d[\d.]*(?:e[+-]?\d+)?/g;

export class SharedParts {
  readonly #names = new Map<string, string>();
  /** What the code reads as `numbers`: those of each piece in turn. */
  readonly numbers: number[] = [];

  /** A statement that does what `code` does. */
  call(code: string): string {
    const start = this.numbers.length;
    const shape = code.replace(NUMBERED, (text, array?: string, index?: string) => {
      const number = `numbers[at + ${this.numbers.push(Number(index ?? text)) - 1 - start}]`;
      return array ? `${array.replace(/s?$/, "s")}[${number}]` : number;
    });
    if (!this.#names.has(shape)) this.#names.set(shape, `part${this.#names.size}`);
    return `${this.#names.get(shape)}(col, i, ${start});`;
  }

  get source(): string {
    return Array.from(this.#names, ([shape, name]) => `function ${name}(col, i, at) { ${shape} }`)
      .join("\n");
  }
}
