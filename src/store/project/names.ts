import { SwardError } from "../../base/errors.ts";

/** Sward's own folder in a mapset. */
export const STATE_FOLDER = ".sward";

export const ITEM_KINDS = ["raster", "raster_3d", "vector", "region", "group"] as const;

/** The kinds of named things in a mapset. Each has its own name space. */
export type ItemKind = typeof ITEM_KINDS[number];

/** A named thing in a mapset. */
export interface Item {
  readonly kind: ItemKind;
  readonly name: string;
  readonly mapset: string;
}

/** An item or an attribute table: what a command can depend on or change. */
export interface Resource extends Omit<Item, "kind"> {
  readonly kind: ItemKind | "table";
  /** In the journal: of the item as it was read or written. A table has none. */
  readonly version?: string;
}

export const KIND_LABELS: Readonly<Record<Resource["kind"], string>> = {
  raster: "raster map",
  raster_3d: "3D raster map",
  vector: "vector map",
  region: "saved region",
  group: "imagery group",
  table: "table",
};

/** The folders that hold an item's parts under its name. The first one says that it exists. */
export const KIND_FOLDERS: Readonly<Record<ItemKind, readonly string[]>> = {
  raster: ["cell", "cellhd", "fcell", "cell_misc", "cats", "colr", "hist"],
  raster_3d: ["grid3"],
  vector: ["vector"],
  region: ["windows"],
  group: ["group"],
};

/** For messages: `raster map "dem"`. */
export function describe({ kind, name }: Pick<Resource, "kind" | "name">): string {
  return `${KIND_LABELS[kind]} "${name}"`;
}

export function fullName({ name, mapset }: Pick<Item, "name" | "mapset">): string {
  return `${name}@${mapset}`;
}

/** A table's name as SQLite compares it: only ASCII letters have a case. */
export function foldName(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function splitName(typed: string): { name: string; mapset?: string } {
  const at = typed.indexOf("@");
  return at < 0 ? { name: typed } : { name: typed.slice(0, at), mapset: typed.slice(at + 1) };
}

/** Whether a name can be one step of a path, and so cannot lead out of its folder. */
export function isPathStep(name: string): boolean {
  return name !== "" && !name.startsWith(".") && !/[/\\\0]/.test(name) && name.length <= 255;
}

/** Refuses a name that GRASS would not accept for something new. */
export function checkNewName(kind: ItemKind | "mapset", name: string): void {
  const refuse = (rule: string): never => {
    const label = kind === "mapset" ? kind : KIND_LABELS[kind];
    throw new SwardError(`"${name}" cannot be the name of a ${label}: ${rule}.`);
  };
  if (name === "") refuse("it is empty");
  if (name.length > 255) refuse("it is longer than 255 characters");
  if (name.startsWith(".")) refuse("it starts with a dot");
  const illegal = /[^!-~]|[/\\"'@,=*~]/u.exec(name)?.[0];
  if (illegal) refuse(`it holds ${illegal === " " ? "a space" : JSON.stringify(illegal)}`);
  if (kind !== "vector") return;
  if (!/^[A-Za-z]\w*$/.test(name)) refuse("use a letter, then letters, digits or _");
  if (/^(and|or|not|AND|OR|NOT)$/.test(name)) refuse("it is a word of SQL");
}

/** The item that a path within a mapset is a part of. */
export function itemAtPath(path: string, mapset: string): Item | undefined {
  const [folder, name, deeper] = path.split("/");
  if (folder === "colr2" && deeper) return { kind: "raster", name: deeper, mapset: name };
  const kind = ITEM_KINDS.find((kind) => KIND_FOLDERS[kind].includes(folder));
  return kind && name && deeper !== "reclassed_to" ? { kind, name, mapset } : undefined;
}
