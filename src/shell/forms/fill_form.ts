// A form at the terminal: its questions in turn, and then a page on which any answer can be changed.
import { quoteWords } from "../../base/quote.ts";
import type { FormAnswers } from "../../toolbox/answers.ts";
import { type FormField, isRequired, ON, spelled } from "../../toolbox/form.ts";
import type { Prompter } from "../prompts.ts";
import { type Choice, matching } from "./combo_box.ts";
import { answerFrom, questionFor } from "./questions.ts";

// No option or flag has such a key.
const [RUN, FOLD, OVERWRITE] = [":run", ":advanced", "--overwrite"];
const MAX_VALUE_WIDTH = 24;

export class FormFiller {
  #showsAdvanced = false;
  readonly #shown: readonly FormField[];

  constructor(private readonly answers: FormAnswers, private readonly prompter: Prompter) {
    this.#shown = answers.form.fields.filter((field) => !field.isHidden);
  }

  /** Asks what must be asked. Escape steps back, and past the first question gives false. */
  async askInTurn(given: ReadonlySet<string>): Promise<boolean> {
    const { answers } = this;
    // An expression is optional only because it may come from a file or a pipe.
    const isExpression = ({ key }: FormField): boolean =>
      answers.form.command.takesExpression === true && key === "expression" && !given.has("file");
    const isAsked = (field: FormField): boolean =>
      !given.has(field.key) && field.role.is !== "flag" && !field.followsVector &&
      ((answers.form.asksAll && !field.isAdvanced) ||
        ((isRequired(field) || isExpression(field)) && !field.answer));
    // A column or a selection is asked after its vector, and so is a layer that is in doubt.
    const fields = [
      ...new Set(
        this.#shown.filter(isAsked).flatMap((field) => {
          const { role } = field;
          const vector = this.#shown.filter((it) => "vector" in role && it.key === role.vector);
          return [...vector.filter(isAsked), field];
        }).flatMap((field) => [field, ...this.#followersOf(field)]),
      ),
    ].filter((field) => !given.has(field.key));
    const asked: number[] = [];
    for (let at = 0; at < fields.length;) {
      if (fields[at].followsVector && !this.#isInDoubt(fields[at])) at++;
      else if (await this.#ask(fields[at], asked.length ? "back" : "leave")) asked.push(at++);
      else if (asked.length) at = asked.pop()!;
      else return false;
    }
    return true;
  }

  /** Shows the command line and every answer. It gives true to run, and false after Escape. */
  async review(): Promise<boolean> {
    const { answers } = this;
    let focus: string | undefined;
    for (;;) {
      const replaced = answers.overwrite ? [] : this.#outputsInTheWay();
      const [faulty] = answers.fieldProblems();
      const problem = faulty?.problem ?? answers.lineProblem();
      const line = quoteWords([...answers.words(), ...replaced.length ? [OVERWRITE] : []]);
      const run = {
        value: RUN,
        label: replaced.length ? `Run, and replace ${replaced.join(" and ")}` : "Run",
      };
      const doubts = this.#shown.flatMap((field) => {
        const text = answers.get(field.key);
        return text && answers.doubtAbout(field, text) || [];
      });
      const [choice] = await this.prompter.ask({
        title: line,
        choices: (typed) => matching([run, ...this.#rows(typed !== "")], typed),
        focus: focus ?? (problem ? faulty?.field.key ?? this.#firstNamedIn(problem) : RUN),
        judge: ([value]) =>
          value === RUN && problem ? { problem } : { warning: problem ?? doubts.join("\n") },
        escape: "leave",
      }) ?? [];
      if (choice === undefined) return false;
      if (choice === RUN) {
        if (replaced.length) answers.overwrite = true;
        return true;
      }
      const field = answers.field(choice);
      // The cursor stays on a switch, so that a second Enter turns it back and runs nothing.
      focus = choice;
      if (choice === FOLD) this.#showsAdvanced = !this.#showsAdvanced;
      else if (!field) answers.overwrite = !answers.overwrite;
      else if (field.role.is === "flag") answers.set(choice, answers.get(choice) ? undefined : ON);
      else if (await this.#ask(field, "back", { leavesTrace: false })) focus = undefined;
    }
  }

  /** False after Escape. */
  async #ask(field: FormField, escape: string, { leavesTrace = true } = {}): Promise<boolean> {
    const { answers } = this;
    const question = questionFor(field, answers);
    const values = await this.prompter.ask({
      ...question,
      escape,
      trace: leavesTrace ? question.trace : undefined,
    });
    if (!values) return false;
    const [before, text] = [answers.get(field.key), answerFrom(field, values)];
    const isDefault = text === `${field.spec.default}` && !field.followsVector;
    answers.set(field.key, isDefault ? undefined : text);
    if (before !== undefined && before !== text) {
      for (const other of this.#shown) {
        if ("vector" in other.role && other.role.vector === field.key) {
          answers.set(other.key, other.answer);
        }
      }
    }
    return true;
  }

  #followersOf({ key }: FormField): FormField[] {
    return this.#shown.filter(({ role, followsVector }) =>
      followsVector && "vector" in role && role.vector === key
    );
  }

  #isInDoubt(field: FormField): boolean {
    const choices = questionFor(field, this.answers).choices?.("") ?? [];
    const held = choices.filter(({ value, hint }) => value && (field.role.is !== "layer" || hint));
    return this.answers.vectorOf(field) !== undefined && held.length > 1;
  }

  /** A search looks in the advanced fields too, and one that has an answer is never folded away. */
  #rows(isSearching: boolean): Choice[] {
    const { answers } = this;
    const isFolded = (field: FormField): boolean =>
      field.isAdvanced === true && !isRequired(field) && answers.get(field.key) === field.answer;
    const folded = this.#shown.filter(isFolded);
    const isOpen = this.#showsAdvanced || isSearching;
    const cells = [
      ...this.#shown.filter((field) => !isFolded(field)).map((field) => this.#cells(field)),
      [FOLD, "", "", ""],
      ...isOpen ? folded.map((field) => this.#cells(field)) : [],
      ...isOpen
        ? [[OVERWRITE, OVERWRITE, answers.overwrite ? "◼" : "◻", "Replace existing output"]]
        : [],
    ];
    const [keyWidth, valueWidth] = [1, 2].map((i) =>
      Math.max(...cells.map((row) => row[i].length))
    );
    return cells.map(([value, key, text, hint]) =>
      value === FOLD
        ? { value, label: `${isOpen ? "▾" : "▸"} Advanced options (${folded.length + 1})` }
        : { value, label: `${key.padEnd(keyWidth)} ${text.padEnd(valueWidth)}`, hint }
    ).filter(({ value }) => value !== FOLD || !isSearching);
  }

  #cells({ key, label, role, spec }: FormField): string[] {
    const answer = this.answers.get(key);
    const text = role.is === "flag"
      ? (answer ? "◼" : "◻")
      : answer ?? (spec.default === undefined ? "" : `(${spec.default})`);
    const short = text.length > MAX_VALUE_WIDTH ? `${text.slice(0, MAX_VALUE_WIDTH - 1)}…` : text;
    return [key, spelled(key), short, label];
  }

  #outputsInTheWay(): string[] {
    return this.answers.form.fields.flatMap((field) =>
      this.answers.replacedBy(field, this.answers.get(field.key) ?? "")
    );
  }

  #firstNamedIn(problem: string): string | undefined {
    const words = problem.split(/[\s,.]+/);
    return words.map((word) => this.#shown.find(({ key }) => spelled(key) === word)?.key).find(
      Boolean,
    );
  }
}
