// The answers to a form: what follows from them, what is wrong with them, and their command line.
import { capitalize, explain, SwardError } from "../base/errors.ts";
import { exists, isFile, isFolder } from "../base/files.ts";
import { dirname, resolve } from "../base/paths.ts";
import { parseRanges } from "../base/ranges.ts";
import { suggest } from "../base/suggest.ts";
import { allowedValues } from "../interface/declaration.ts";
import { parseOptionValue } from "../interface/option_values.ts";
import { checkRequest, type Request, wordsOf } from "../interface/parser.ts";
import { describe } from "../store/project/names.ts";
import type { Column } from "../store/table/table.ts";
import {
  type FileChoice,
  type Form,
  type FormField,
  GEOMETRY_TYPES,
  type GeometryType,
  ON,
} from "./form.ts";
import { type StoreReader, VectorFacts } from "./vector_facts.ts";

const COLUMN_NAME = /^[a-zA-Z_][a-zA-Z0-9_]*$/;

/** The project and the working folder that the answers refer to. */
export interface FormContext {
  readonly look: StoreReader;
  readonly folder: string;
}

export class FormAnswers {
  overwrite?: boolean;
  verbosity?: number;
  readonly vectors: VectorFacts;
  readonly #texts = new Map<string, string>();

  constructor(readonly form: Form, readonly place: FormContext) {
    this.vectors = new VectorFacts(place.look);
    for (const { key, answer } of form.fields) this.set(key, answer);
  }

  field(key: string): FormField | undefined {
    return this.form.fields.find((field) => field.key === key);
  }

  /** The answer that was given, or else the one that follows from the chosen vector. */
  get(key: string): string | undefined {
    const field = this.field(key);
    return this.#texts.get(key) ?? (field?.followsVector ? this.#follow(field) : undefined);
  }

  set(key: string, text: string | undefined): void {
    if (text) this.#texts.set(key, text);
    else this.#texts.delete(key);
  }

  /** The vector that a field depends on, if it has been chosen and is a map. */
  vectorOf({ role }: FormField): string | undefined {
    const name = "vector" in role ? this.#texts.get(role.vector) : undefined;
    return name && this.place.look((store) => store.find("vector", name)) && name;
  }

  /** The layer that is chosen for the vector that a field depends on. */
  layerOf(field: FormField): number {
    const { role } = field;
    const own = this.form.fields.find((it) =>
      it.role.is === "layer" && "vector" in role && it.role.vector === role.vector
    );
    const text = own && (this.get(own.key) ?? own.spec.default);
    return this.vectors.layerNumber(this.vectorOf(field)!, `${text ?? 1}`);
  }

  /** The layers that hold what the tool can use. */
  layerChoices(field: FormField): number[] {
    const [name, mask] = [this.vectorOf(field), this.#maskOf(field)];
    return [...name ? this.vectors.contents(name).layers : []]
      .filter(([, types]) => mask?.some((type) => types.has(type)) ?? true)
      .map(([layer]) => layer);
  }

  /** The kinds of feature that the chosen layer holds, and that the tool and the option allow. */
  typeChoices(field: FormField): GeometryType[] {
    const name = this.vectorOf(field);
    if (!name) return [];
    const { layers, types } = this.vectors.contents(name);
    const [held, allowed] = [layers.get(this.layerOf(field)) ?? types, allowedValues(field.spec)];
    const mask = this.#maskOf(field);
    // Boundaries seldom have categories, so they count in any layer if the tool asks for them.
    const found = (mask ?? GEOMETRY_TYPES).filter((type) =>
      (mask && type === "boundary" ? types : held).has(type) && (allowed?.includes(type) ?? true)
    );
    return found.filter((type) => mask || type !== "centroid" || !found.includes("area"));
  }

  columnChoices(field: FormField): Column[] {
    const types = field.role.is === "column" ? field.role.types : undefined;
    return this.#columnsOf(field).filter(({ type }) => types?.includes(type) ?? true);
  }

  /** What stands against this answer. */
  problemWith(field: FormField, text: string): string | undefined {
    return faultOf(() => this.#check(field, text));
  }

  /**
   * What may be wrong with this answer, though only the command can tell: it may take an expression
   * for a column, a file for a map, or an address for a file.
   */
  doubtAbout(field: FormField, text: string): string | undefined {
    // Of a pair such as `old,new`, only the first part need be there.
    const items = itemsOf(field, text).slice(0, field.spec.tuple ? 1 : undefined);
    return faultOf(() => items.forEach((item) => this.#checkExists(field, item)));
  }

  /** The outputs of this answer that exist already. */
  replacedBy(field: FormField, text: string): string[] {
    const { spec: { writes, isPrefix }, role } = field;
    if (isPrefix) return [];
    return itemsOf(field, text).flatMap((name) => {
      if (writes && writes !== "file") {
        const isThere = this.place.look((store) =>
          store.find(writes, name)?.mapset === store.mapset.name
        );
        return isThere ? [describe({ kind: writes, name })] : [];
      }
      const isNewFile = role.is === "file" && role.choice.type === "new";
      return isNewFile && isFile(resolve(this.place.folder, name)) ? [`file "${name}"`] : [];
    });
  }

  /** What is wrong with each field's answer. */
  fieldProblems(): { field: FormField; problem: string }[] {
    return this.form.fields.flatMap((field) => {
      const text = this.#texts.get(field.key);
      const problem = text && this.problemWith(field, text);
      return problem ? [{ field, problem }] : [];
    });
  }

  /** What the command's parser would say, such as a broken rule, in the form's own terms. */
  lineProblem(): string | undefined {
    const { command, fields } = this.form;
    const own = fields.filter(({ role }) => role.is !== "flag").map((it) => [it.key, it.spec]);
    const options = { ...command.options, ...Object.fromEntries(own) };
    return faultOf(() => checkRequest({ ...command, options }, this.request()));
  }

  request(): Request {
    const given = this.form.fields.flatMap(({ key }) => {
      const text = this.get(key);
      return text === undefined ? [] : [[key, text] as const];
    });
    return {
      action: "run",
      texts: new Map(given.filter(([key]) => key[0] !== "-")),
      flags: new Set(given.filter(([key, it]) => key[0] === "-" && it === ON).map(([it]) => it[1])),
      overwrite: this.overwrite,
      verbosity: this.verbosity,
      faults: [],
    };
  }

  words(): string[] {
    return [...this.form.program, ...wordsOf(this.request())];
  }

  /** Nothing follows from a vector that cannot be read. The command will say why. */
  #follow(field: FormField): string | undefined {
    let text = "";
    faultOf(() => {
      const choices = field.role.is === "layer"
        ? this.layerChoices(field)
        : this.typeChoices(field);
      const isList = field.role.is === "geometry" && field.spec.multiple;
      text = choices.slice(0, isList ? undefined : 1).join(",");
    });
    return text && text !== `${field.spec.default}` ? text : undefined;
  }

  #maskOf({ role }: FormField): readonly GeometryType[] | undefined {
    const vector = "vector" in role ? this.field(role.vector)?.role : undefined;
    return vector?.is === "vector" ? vector.mask : undefined;
  }

  #columnsOf(field: FormField): Column[] {
    const name = this.vectorOf(field);
    return name ? this.vectors.columns(name, this.layerOf(field)) : [];
  }

  #check(field: FormField, text: string): void {
    const { key, spec, role } = field;
    checkOnItsOwn(field, text);
    for (const item of itemsOf(field, text)) {
      const { writes } = spec;
      if (writes && writes !== "file") this.place.look((it) => it.checkOutput(writes, item, true));
      if (role.is === "vector" && role.mask) this.#checkMask(item, role.mask);
      if (role.is === "layer" && this.vectorOf(field)) {
        this.vectors.layerNumber(this.vectorOf(field)!, item);
      }
      if (role.is === "column" && role.types) {
        const column = this.#columnsOf(field).find((it) => isSameName(it.name, item));
        if (column && !role.types.includes(column.type)) {
          const wanted = [...new Set(role.types)].join(" or ");
          throw new SwardError(`${key}= takes ${wanted} columns, and "${item}" is ${column.type}.`);
        }
      }
    }
    const mask = role.is === "geometry" ? this.#maskOf(field) : undefined;
    if (mask) parseOptionValue(key, { ...spec, values: mask }, text);
  }

  #checkMask(name: string, mask: readonly GeometryType[]): void {
    if (!this.place.look((store) => store.find("vector", name))) return;
    const { types } = this.vectors.contents(name);
    if (mask.some((type) => types.has(type))) return;
    throw new SwardError(
      `${capitalize(describe({ kind: "vector", name }))} has no ${mask.join(" or ")} features, ` +
        "which this tool needs.",
    );
  }

  #checkExists(field: FormField, item: string): void {
    const { spec: { reads }, role } = field;
    if (role.is === "text") return;
    if (role.is === "file") return checkPath(role.choice, item, this.place.folder);
    if (reads && reads !== "file") this.place.look((store) => store.require(reads, item));
    if (role.is === "column" && this.vectorOf(field)) {
      const names = this.#columnsOf(field).map(({ name }) => name);
      if (names.some((name) => isSameName(name, item))) return;
      throw new SwardError(`There is no column "${item}".${suggest(item, names)}`);
    }
  }
}

/** The checks of an answer that need no project. */
export function checkOnItsOwn(field: FormField, text: string): void {
  const { key, spec, role } = field;
  if (role.is === "flag") return;
  parseOptionValue(key, spec, text);
  if (role.is === "categories") parseRanges(text, key);
  const name = role.is === "new column" && itemsOf(field, text).find((it) => !COLUMN_NAME.test(it));
  if (name) {
    throw new SwardError(
      `"${name}" cannot be the name of a column: use a letter or _, then letters, digits or _.`,
    );
  }
}

/** The message of the user's mistake that `action` finds. */
export function faultOf(action: () => unknown): string | undefined {
  try {
    action();
  } catch (caught) {
    const error = explain(caught);
    if (error instanceof SwardError) return error.message;
    throw error;
  }
}

export function takesList({ spec, role }: FormField): boolean {
  return spec.multiple === true || (role.is === "file" && role.choice.type === "multiple");
}

function itemsOf(field: FormField, text: string): string[] {
  return takesList(field) || field.spec.tuple ? text.split(",").filter(Boolean) : [text];
}

function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

function checkPath({ type }: FileChoice, name: string, folder: string): void {
  if (name === "-") return;
  const path = resolve(folder, name);
  if (type === "new" || type === "directory") {
    const isNew = type === "new";
    if (isFolder(isNew ? dirname(path) : path)) return;
    throw new SwardError(`There is no folder "${isNew ? dirname(name) : name}".`);
  }
  if (!exists(path)) throw new SwardError(`There is no file "${name}".`);
}
