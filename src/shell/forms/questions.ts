// The question for one field: what it offers from the project, and how it judges what is typed.
import { homedir } from "node:os";
import { join, matchesGlob, resolve } from "node:path";
import { isFolder, listFolder } from "../../base/files.ts";
import { inRanges, parseRanges } from "../../base/ranges.ts";
import { allowedValues, valueSummary } from "../../interface/declaration.ts";
import { fullName, type ItemKind } from "../../store/project/names.ts";
import { faultOf, type FormAnswers, takesList } from "../../toolbox/answers.ts";
import { type FileChoice, type FormField, isRequired, spelled } from "../../toolbox/form.ts";
import { kindByConvention } from "../named_kind.ts";
import { type Choice, matching, type Question, type Verdict } from "./combo_box.ts";

const MAX_ROWS = 50_000;
const NONE: Choice = { value: "", label: "(none)" };

export function questionFor(field: FormField, answers: FormAnswers): Question {
  const { spec, role } = field;
  const current = answers.get(field.key) ?? spec.default?.toString();
  const textOf = (values: readonly string[]): string => answerFrom(field, values);
  const question: Question = {
    title: field.label,
    notes: [field.tooltip ?? [], factsOf(field)].flat(),
    judge: (values) => judge(field, textOf(values), answers),
    trace: (values) => textOf(values) || `${spec.default ?? "(none)"}`,
  };
  const isList = takesList(field) || role.is === "categories";
  if (role.is === "file") {
    const choices = (typed: string): Choice[] =>
      files(field, role.choice, typed.replace(/^~(?=\/)/, () => homedir()), answers);
    return isList
      ? { ...question, choices, ticked: current?.split(",") ?? [] }
      : { ...question, choices, typed: current };
  }

  let offered: Choice[] = [];
  const fault = faultOf(() => offered = choicesFor(field, answers));
  if (offered.length === 0) {
    return { ...question, notes: [...question.notes!, ...fault ? [fault] : []], typed: current };
  }
  if (spec.tuple) {
    // A map is picked for the first part, and the rest is typed.
    const steps = offered.map((it) => ({ ...it, value: `${it.value},`, isStep: true }));
    const choices = (typed: string): readonly Choice[] =>
      typed.includes(",")
        ? [{ value: typed, label: typed, hint: "as typed" }]
        : matching([...isRequired(field) ? [] : [NONE], ...steps], typed);
    return { ...question, choices, typed: current };
  }
  const chosen = isList ? tickedIn(field, current, offered) : current ? [current] : [];
  const isOffered = (text: string): boolean => offered.some(({ value }) => value === text);
  const rows = [
    ...isRequired(field) || spec.default !== undefined ? [] : [NONE],
    ...chosen.filter((value) => !isOffered(value)).map((value) => ({ value, label: value })),
    ...offered,
  ];
  // Another mapset's map, an expression or a range can be typed, though no list holds it.
  const asTyped = (typed: string): Choice[] =>
    typed && !spec.values && !isOffered(typed)
      ? [{ value: typed, label: typed, hint: "as typed" }]
      : [];
  return {
    ...question,
    choices: (typed) =>
      role.is === "categories" && /^\d[\d,-]*$/.test(typed)
        ? [...asTyped(typed), ...matching(rows, typed)]
        : [...matching(rows, typed), ...asTyped(typed)],
    focus: chosen[0],
    ticked: isList ? chosen : undefined,
  };
}

/** The text of the option, for what was chosen. */
export function answerFrom({ role, spec }: FormField, values: readonly string[]): string {
  if (role.is !== "categories" || spec.type || !values.every((it) => /^\d+$/.test(it))) {
    return values.join(",");
  }
  const runs: [low: number, high: number][] = [];
  for (const category of values.map(Number).sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === category - 1) runs.at(-1)![1] = category;
    else runs.push([category, category]);
  }
  return runs.map(([low, high]) => low === high ? low : `${low}-${high}`).join(",");
}

function judge(field: FormField, text: string, answers: FormAnswers): Verdict {
  if (!text) return { problem: isRequired(field) ? `${field.key}= is required.` : undefined };
  const problem = answers.problemWith(field, text);
  if (problem) return { problem };
  const replaced = answers.replacedBy(field, text).join(" and ");
  return { warning: replaced ? `This will replace ${replaced}.` : answers.doubtAbout(field, text) };
}

function factsOf(field: FormField): string {
  const { key, spec, role } = field;
  const [min, max] = spec.range ?? [-Infinity, Infinity];
  const patterns = role.is === "file" ? role.choice.patterns : [];
  return [
    spelled(key) + (spec.tuple?.join(",") ?? ""),
    spec.type && (spec.type === "integer" ? "whole number" : "number"),
    min > -Infinity && `from ${min}`,
    max < Infinity && `up to ${max}`,
    takesList(field) && "one or more",
    patterns.join(" "),
    spec.default !== undefined ? `default ${spec.default}` : !spec.required && "optional",
  ].filter(Boolean).join(" · ");
}

function choicesFor(field: FormField, answers: FormAnswers): Choice[] {
  const { spec, role } = field;
  const vector = answers.vectorOf(field);
  const values = (names: readonly string[]): Choice[] =>
    names.map((value) => {
      const summary = valueSummary(spec, value);
      return summary && spec.multiple
        ? { value, label: summary, hint: value }
        : { value, label: value, hint: summary };
    });
  switch (role.is) {
    case "text":
    case "new column":
      return [];
    case "column":
      return answers.columnChoices(field).map(({ name, declared }) => ({
        value: name,
        label: name,
        hint: declared.toLowerCase(),
      }));
    case "layer":
      return answers.layerChoices(field).map((layer) => ({
        value: `${layer}`,
        label: `${layer}`,
        hint: [...answers.vectors.contents(vector!).layers.get(layer)!].join(", "),
      }));
    case "categories":
      return (vector ? answers.vectors.rows(vector, answers.layerOf(field), MAX_ROWS) : [])
        .map(({ category, attributes }) => ({
          value: `${category}`,
          label: `${category}`,
          hint: attributes,
        }));
    case "geometry": {
      const held = answers.typeChoices(field);
      if (held.length) return values(held);
    }
  }
  const kind = spec.reads ??
    kindByConvention(answers.form.command, field.key, answers.request().texts);
  if (kind && kind !== "file" && !spec.writes) return maps(kind, answers);
  return values(allowedValues(spec) ?? []);
}

/** A map that another of its name hides is offered with its mapset. */
function maps(kind: ItemKind, { place }: FormAnswers): Choice[] {
  const seen = new Set<string>();
  return place.look((store) =>
    store.searchPath.flatMap((mapset) =>
      store.list(kind, mapset).map((name) => {
        const value = seen.has(name) ? fullName({ name, mapset }) : name;
        seen.add(name);
        return { value, label: value, hint: mapset === store.mapset.name ? undefined : mapset };
      })
    )
  );
}

function tickedIn(
  { role }: FormField,
  text: string | undefined,
  offered: readonly Choice[],
): string[] {
  if (text === undefined) return [];
  let ticked = text.split(",");
  if (role.is !== "categories") return ticked;
  faultOf(() => {
    const ranges = parseRanges(text, "cats");
    const rows = offered.map(({ value }) => value).filter((it) => inRanges(ranges, Number(it)));
    // A range that reaches past the rows is kept as it was typed.
    if (rows.length === ranges.reduce((sum, [low, high]) => sum + high - low + 1, 0)) ticked = rows;
  });
  return ticked;
}

/** The folder that is typed so far, as rows. A new name is the first row, so Enter takes it. */
function files(
  field: FormField,
  { type, patterns }: FileChoice,
  typed: string,
  answers: FormAnswers,
): Choice[] {
  const cut = typed.lastIndexOf("/") + 1;
  const [start, fragment] = [typed.slice(0, cut), typed.slice(cut)];
  const parent = resolve(answers.place.folder, start);
  const isWanted = (name: string): boolean =>
    type !== "directory" &&
    (patterns.length === 0 ||
      patterns.some((it) => matchesGlob(name.toLowerCase(), it.toLowerCase())));
  const rows: Choice[] = [];
  faultOf(() => {
    for (const name of listFolder(parent)) {
      if (name.startsWith(".") && !fragment.startsWith(".")) continue;
      if (!name.toLowerCase().includes(fragment.toLowerCase())) continue;
      let isStep = false;
      faultOf(() => isStep = isFolder(join(parent, name)));
      if (isStep) rows.push({ value: `${start}${name}/`, label: `${name}/`, isStep });
      else if (isWanted(name)) rows.push({ value: start + name, label: name });
    }
  });
  const listed = matching(rows, fragment);
  if (!typed) {
    return isRequired(field) && type !== "new" ? [...listed] : [NONE, ...listed];
  }
  const asTyped = { value: typed, label: typed, hint: fragment ? "as typed" : "this folder" };
  if (typed === "-") {
    return [{ ...asTyped, hint: `standard ${type === "new" ? "output" : "input"}` }];
  }
  if (listed[0]?.value === typed) return [...listed];
  return type === "new" || type === "directory" ? [asTyped, ...listed] : [...listed, asTyped];
}
