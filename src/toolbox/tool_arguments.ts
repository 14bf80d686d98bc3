// The words after `toolbox run NAME`, as answers to the tool's form.
import { SwardError } from "../base/errors.ts";
import { helpText } from "../interface/help.ts";
import { optionNamesFor, readWords, type Request } from "../interface/parser.ts";
import type { FormAnswers } from "./answers.ts";
import { type Form, ON, spelled } from "./form.ts";

/** Takes the words as answers, and says what they ask for. */
export function takeArguments(answers: FormAnswers, words: readonly string[]): Request["action"] {
  const { form } = answers;
  const turnedOff = (word: string): string | undefined => /^--no(-\w)$/.exec(word)?.[1];
  // A first bare word goes to the first option that the tool shows, not to the command's.
  const shown = form.fields.filter((it) => !it.isHidden && it.role.is !== "flag");
  const options = Object.fromEntries(shown.map(({ key }) => [key, form.command.options[key]]));
  const command = { ...form.command, options: { ...options, ...form.command.options } };
  const request = readWords(command, words.filter((word) => !turnedOff(word)));
  if (request.action === "help" || request.action === "describe") return request.action;

  const emptied = words.flatMap((word) =>
    turnedOff(word) ?? (/^\w+=$/.test(word) ? optionNamesFor(command, word.slice(0, -1)) : [])
  );
  const given = new Map<string, string | undefined>([
    ...emptied.map((key) => [key, undefined] as const),
    ...request.texts,
    ...Array.from(request.flags, (letter) => [`-${letter}`, ON] as const),
  ]);
  const faults = [...request.faults];
  for (const [key, text] of given) {
    const field = answers.field(key);
    if (!field) {
      const keys = form.fields.filter((it) => !it.isHidden).map((it) => spelled(it.key));
      faults.push(
        `The tool ${form.name} does not offer ${spelled(key)}. It takes ${
          keys.join(" ") || "nothing"
        }; ` +
          `for more, run ${form.command.name} itself.`,
      );
    } else if (field.isHidden && text !== field.answer) {
      const fixed = key[0] === "-"
        ? `${key} ${field.answer ?? "off"}`
        : `${key}=${field.answer ?? ""}`;
      faults.push(
        `The tool ${form.name} fixes ${fixed}. To change it, run ${form.command.name} itself.`,
      );
    } else answers.set(key, text);
  }
  if (faults.length) throw new SwardError(faults.join("\n"));
  [answers.overwrite, answers.verbosity] = [request.overwrite, request.verbosity];
  return request.action;
}

/** The tool as a command of its own, with only what it shows. */
export function declarationOfForm(form: Form): Form["command"] {
  const shown = form.fields.filter((field) => !field.isHidden);
  const fixed = form.fields.filter((field) => field.isHidden && field.answer !== undefined)
    .map(({ key, answer }) => key[0] === "-" ? key : `${key}=${answer}`);
  const options = shown.filter(({ role }) => role.is !== "flag").map((field) => {
    const { key, spec, label, answer, followsVector } = field;
    const summary = followsVector ? `${label}; taken from the map if not given` : label;
    return [key, { ...spec, summary, default: followsVector ? answer : answer ?? spec.default }];
  });
  const flags = shown.filter(({ role }) => role.is === "flag").map(({ key, label, answer }) => [
    key[1],
    answer ? `${label} (set, unless --no${key} is given)` : label,
  ]);
  return {
    name: form.name,
    summary: form.title,
    options: Object.fromEntries(options),
    flags: Object.fromEntries(flags),
    notes: [`It runs ${[form.command.name, ...fixed].join(" ")}.`],
  };
}

export function helpOfForm(form: Form): string {
  return helpText({ ...declarationOfForm(form), name: `toolbox run ${form.name}` });
}
