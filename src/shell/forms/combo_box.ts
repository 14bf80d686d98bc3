// The state of one question: a line of text, and a list that follows what is typed.

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly hint?: string;
  /** Enter puts it in the line and asks on, as for a folder. */
  readonly isStep?: boolean;
}

export interface Verdict {
  /** The answer is not taken. */
  readonly problem?: string;
  readonly warning?: string;
}

export interface Question {
  readonly title: string;
  /** Shown under the title. */
  readonly notes?: readonly string[];
  /** The text to begin with. */
  readonly typed?: string;
  /** What to offer for the text so far. Without it, the text is the answer. */
  readonly choices?: (typed: string) => readonly Choice[];
  /** The value to stand on at first. */
  readonly focus?: string;
  /** The values that are ticked at first, in a question that takes several. */
  readonly ticked?: readonly string[];
  readonly judge?: (values: readonly string[]) => Verdict;
  /** What stays on the screen afterwards. Without it, the question leaves no trace. */
  readonly trace?: (values: readonly string[]) => string;
  /** What Escape does, for the line of keys. */
  readonly escape?: string;
}

export class ComboBox {
  rows: readonly Choice[] = [];
  cursor = 0;
  /** In the order in which they were ticked. */
  ticked: string[];
  verdict: Verdict = {};
  /** An empty answer is not called wrong before the user has tried it. */
  hasTried = false;
  #typed?: string;

  constructor(readonly question: Question) {
    this.ticked = [...question.ticked ?? []];
    this.type(question.typed ?? "");
    this.move(Math.max(0, this.rows.findIndex(({ value }) => value === question.focus)));
  }

  get typed(): string {
    return this.#typed ?? "";
  }

  get takesSeveral(): boolean {
    return this.question.ticked !== undefined;
  }

  get focused(): Choice | undefined {
    return this.rows[this.cursor];
  }

  /** What Enter would answer. With nothing ticked, that is the row under the cursor. */
  get values(): string[] {
    if (!this.question.choices) return [this.typed].filter(Boolean);
    if (this.ticked.length) return this.ticked;
    return this.focused?.value && !this.focused.isStep ? [this.focused.value] : [];
  }

  get canSubmit(): boolean {
    const hasRow = !this.question.choices || this.focused !== undefined || this.ticked.length > 0;
    return hasRow && !this.verdict.problem;
  }

  type(text: string): void {
    if (text === this.#typed) return;
    this.#typed = text;
    this.rows = this.question.choices?.(text) ?? [];
    this.cursor = 0;
    this.#judge();
  }

  /** A step of one goes round the ends. */
  move(rows: number): void {
    const { length } = this.rows;
    const target = Math.abs(rows) === 1
      ? (this.cursor + rows + length) % length
      : this.cursor + rows;
    this.cursor = length ? Math.max(0, Math.min(length - 1, target)) : 0;
    this.#judge();
  }

  /** Ticks the row under the cursor, or clears it. The row for no answer clears all. */
  tick(): void {
    const value = this.focused?.value;
    if (value === undefined) return;
    const others = this.ticked.filter((it) => it !== value);
    this.ticked = value === ""
      ? []
      : others.length < this.ticked.length
      ? others
      : [...others, value];
    this.#judge();
  }

  #judge(): void {
    this.verdict = this.question.judge?.(this.values) ?? {};
  }
}

/** The choices that hold every typed word: an exact one first, and then those that start so. */
export function matching(choices: readonly Choice[], typed: string): readonly Choice[] {
  const text = typed.trim().toLowerCase();
  if (!text) return choices;
  const words = text.split(/\s+/);
  const ranks: Choice[][] = [[], [], [], []];
  for (const choice of choices) {
    const names = [choice.value.toLowerCase(), choice.label.toLowerCase()];
    const all = `${names.join(" ")} ${choice.hint?.toLowerCase() ?? ""}`;
    if (choice.value === typed.trim()) ranks[0].push(choice);
    else if (names.includes(text)) ranks[1].push(choice);
    else if (names.some((name) => name.startsWith(text))) ranks[2].push(choice);
    else if (words.every((word) => all.includes(word))) ranks[3].push(choice);
  }
  return ranks.flat();
}
