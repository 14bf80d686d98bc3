// The words of a command line, by GRASS's rules.
import { SwardError } from "../base/errors.ts";
import { hideInWord } from "../base/secrets.ts";
import { suggest } from "../base/suggest.ts";
import { expansionsOf } from "./abbreviations.ts";
import {
  type Declaration,
  flagsOf,
  type LooseArguments,
  type OptionValue,
  takesSecrets,
} from "./declaration.ts";
import { parseOptionValue } from "./option_values.ts";
import { breachOf } from "./rules.ts";

export const VERBOSITY = { silent: -1, quiet: 0, normal: 2, verbose: 3 } as const;

/** What a command line says, before its values are checked. */
export interface Request {
  /** What a command that `passesRest` is given unread. */
  readonly rest?: readonly string[];
  action: "run" | "help" | "describe" | "form";
  /** The text of each option that was given, under its full name. */
  readonly texts: Map<string, string>;
  readonly flags: Set<string>;
  overwrite?: boolean;
  verbosity?: number;
  /** Mistakes in the words. */
  readonly faults: string[];
  /** Old spellings among them. */
  warnings?: readonly string[];
}

const KEY_AND_VALUE = /^([a-z0-9_]+)=(.*)$/s;

const LONG_FLAGS: Readonly<Record<string, Partial<Request>>> = {
  "--o": { overwrite: true },
  "--overwrite": { overwrite: true },
  "--q": { verbosity: VERBOSITY.quiet },
  "--quiet": { verbosity: VERBOSITY.quiet },
  "--qq": { verbosity: VERBOSITY.silent },
  "--v": { verbosity: VERBOSITY.verbose },
  "--verbose": { verbosity: VERBOSITY.verbose },
  "--h": { action: "help" },
  "--help": { action: "help" },
  "-help": { action: "help" },
  "--interface-description": { action: "describe" },
  "--ui": { action: "form" },
};

export function readWords(command: Declaration, words: readonly string[]): Request {
  const request: Request = { action: "run", texts: new Map(), flags: new Set(), faults: [] };
  const [firstName] = Object.keys(command.options);
  let mayBeBare = firstName !== undefined;
  const strays: string[] = [];
  for (const [index, word] of words.entries()) {
    const [, key, value] = KEY_AND_VALUE.exec(word) ?? [];
    if (command.passesRest && !word.startsWith("-")) {
      addOption(command, request, firstName, key === firstName ? value : word);
      return { ...request, rest: words.slice(index + 1) };
    }
    if (Object.hasOwn(LONG_FLAGS, word)) Object.assign(request, LONG_FLAGS[word]);
    else if (word === "help" && words.length === 1) request.action = "help";
    else if (word.startsWith("--")) {
      // What follows the sign may be a secret.
      const flag = word.replace(/=.*/s, "=");
      request.faults.push(`There is no ${flag}.${suggest(flag, Object.keys(LONG_FLAGS))}`);
    } else if (/^-[A-Za-z0-9]+$/.test(word)) {
      for (const letter of word.slice(1)) addFlag(command, request, letter);
    } else {
      if (key !== undefined && !(mayBeBare && isExpression(command, key, value))) {
        addOption(command, request, key, value);
      } else if (mayBeBare) addOption(command, request, firstName, word);
      else strays.push(word);
      mayBeBare = false;
    }
  }
  if (strays.length > 0) request.faults.push(strayFault(command, strays));
  return request;
}

/** Words with no key mostly come from one missing pair of quotes, so they are one mistake. */
function strayFault(command: Declaration, strays: readonly string[]): string {
  const { name, takesExpression } = command;
  const advice = takesExpression
    ? `Put the expression in quotes, as in: ${name} "a = b + 1"`
    : strays.some((word) => word.startsWith("="))
    ? "Write key=value, with no space around the sign."
    : "Write key=value, and quote values with spaces.";
  // A stray word may be the rest of a password.
  const words = takesSecrets(command)
    ? strays.length > 1 ? `${strays.length} words` : "One word"
    : strays.map((word) => `"${hideInWord(word)}"`).join(", ");
  return `${words} ${strays.length > 1 ? "are not options" : "is not an option"}. ${advice}`;
}

/** The typed arguments, with defaults. All mistakes are reported in one error. */
export function checkRequest(
  command: Declaration,
  { texts, flags, faults, rest, warnings }: Request,
): LooseArguments {
  const found = [...faults];
  const standsAlone = flagsOf(command).some(([letter, spec]) =>
    spec.standsAlone && flags.has(letter)
  );
  const options: Record<string, OptionValue | undefined> = {};
  for (const [name, spec] of Object.entries(command.options)) {
    const text = texts.get(name) ?? spec.default?.toString();
    try {
      options[name] = text === undefined ? undefined : parseOptionValue(name, spec, text);
    } catch (error) {
      if (!(error instanceof SwardError)) throw error;
      found.push(error.message);
    }
    if (text === undefined && spec.required && !standsAlone && faults.length === 0) {
      found.push(
        `${name}= is required: ${
          spec.summary.replace(/^[A-Z](?![A-Z])/, (it) => it.toLowerCase())
        }.`,
      );
    }
  }
  const isGiven = (name: string): boolean => name[0] === "-" ? flags.has(name[1]) : texts.has(name);
  for (const rule of faults.length ? [] : command.rules ?? []) {
    const breach = standsAlone && rule.kind === "required" ? undefined : breachOf(rule, isGiven);
    if (breach) found.push(breach);
  }
  if (found.length) throw new SwardError(found.join("\n"));
  const letters = flagsOf(command).map(([letter]) => [letter, flags.has(letter)]);
  return {
    options,
    flags: Object.fromEntries(letters),
    ...rest && { rest },
    ...warnings && { warnings },
  };
}

/** Words that `readWords` reads back as the same request. */
export function wordsOf(
  { texts, flags, overwrite, verbosity }: Omit<Request, "action" | "faults">,
): string[] {
  const verbosityFlag = new Map<number | undefined, string>([
    [VERBOSITY.silent, "--qq"],
    [VERBOSITY.quiet, "--quiet"],
    [VERBOSITY.verbose, "--verbose"],
  ]).get(verbosity);
  const letters = [...flags].join("");
  return [
    ...letters === "help" ? [...letters].map((it) => `-${it}`) : letters ? [`-${letters}`] : [],
    ...Array.from(texts, ([name, text]) => `${name}=${text}`),
    ...overwrite ? ["--overwrite"] : [],
    ...verbosityFlag ? [verbosityFlag] : [],
  ];
}

/** The words for parameters as a program gives them: `{ map: "dem", flags: "g", quiet: true }`. */
export function wordsOfParameters(parameters: Readonly<Record<string, unknown>>): string[] {
  const SWITCHES = new Map([["overwrite", "--o"], ["quiet", "--q"], ["superquiet", "--qq"], [
    "verbose",
    "--v",
  ]]);
  return Object.entries(parameters).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (SWITCHES.has(name) && typeof value === "boolean") return value ? [SWITCHES.get(name)!] : [];
    if (name === "flags") return [...String(value).replace(/^-/, "")].map((letter) => `-${letter}`);
    if (!KEY_AND_VALUE.test(`${name}=`)) throw new SwardError(`There is no option ${name}=.`);
    return [`${name}=${[value].flat(2).join(",")}`];
  });
}

/** The full names that a key may stand for, those that Sward lacks included. */
export function optionNamesFor(command: Declaration, key: string): string[] {
  return meaningOf(command, key).names;
}

/** An old name that is also a clear abbreviation counts as one, as in GRASS. */
function meaningOf(command: Declaration, key: string): { names: string[]; isRenamed?: boolean } {
  const { options, unsupported } = command;
  const entries = Object.entries(options);
  if (Object.hasOwn(options, key)) return { names: [key] };
  const namesOf = (isNew: boolean): string[] =>
    entries.filter(([, spec]) => (spec.isNew ?? false) === isNew).map(([name]) => name);
  const old = expansionsOf(key, [...namesOf(false), ...unsupported?.options ?? []]);
  const [name, spec] = entries.find(([, { aliases }]) => aliases?.includes(key)) ?? [];
  const isRenamed = spec?.areAliasesOld;
  if (name !== undefined && !(isRenamed && old.length === 1)) return { names: [name], isRenamed };
  return { names: old.length ? old : expansionsOf(key, namesOf(true)) };
}

function isExpression(command: Declaration, key: string, value: string): boolean {
  if (!command.takesExpression || Object.hasOwn(command.options, key)) return false;
  const names = optionNamesFor(command, key);
  if (names.length !== 1) return true;
  return names[0] === Object.keys(command.options)[0]
    ? !/[^=!<>]=(?!=)/.test(value)
    : key.length < 3;
}

function addFlag(command: Declaration, request: Request, letter: string): void {
  const letters = flagsOf(command).map(([letter]) => `-${letter}`);
  if (letters.includes(`-${letter}`)) request.flags.add(letter);
  else if (command.unsupported?.flags?.includes(letter)) {
    request.faults.push(`GRASS's flag -${letter} is not supported.`);
  } else {
    request.faults.push(`There is no flag -${letter}. Flags: ${[...letters, "--help"].join(" ")}`);
  }
}

function warnOfOldName(request: Request, key: string, advice: string): void {
  request.warnings = [
    ...request.warnings ?? [],
    `${key}= is an old name. Write ${advice} instead.`,
  ];
}

function addOption(command: Declaration, request: Request, key: string, text: string): void {
  const { texts, faults } = request;
  if (command.oldOptions && Object.hasOwn(command.oldOptions, key)) {
    if (text === "") return;
    const meant = Object.entries(command.oldOptions[key](text));
    warnOfOldName(request, key, meant.map((pair) => pair.join("=")).join(" "));
    for (const [name, text] of meant) addOption(command, request, name, text);
    return;
  }
  const { names, isRenamed } = meaningOf(command, key);
  const [name] = names;
  if (isRenamed && text !== "") warnOfOldName(request, key, `${name}=`);
  if (names.length === 0) {
    faults.push(
      `There is no option ${key}=.${suggest(key, Object.keys(command.options), "Options")}`,
    );
  } else if (names.length > 1) {
    faults.push(`${key}= could be ${names.map((it) => `${it}=`).join(" or ")}.`);
  } else if (text === "") return;
  else if (!Object.hasOwn(command.options, name)) {
    faults.push(`GRASS's option ${name}= is not supported.`);
  } else if (!texts.has(name)) texts.set(name, text);
  else if (command.options[name].multiple) texts.set(name, `${texts.get(name)},${text}`);
  else faults.push(`${name}= is given twice, and takes one value.`);
}
