// The `dbln` file: which table holds the attributes of each layer.
import { DamagedError, SwardError } from "../../base/errors.ts";
import { parseInteger } from "../../base/numbers.ts";

export interface TableLink {
  readonly layer: number;
  /** The layer's name. */
  readonly name?: string;
  readonly table: string;
  /** The integer column that holds each row's category. */
  readonly key: string;
  /** As stored, with words such as `$MAPSET` not yet replaced. */
  readonly database: string;
  readonly driver: string;
}

export function parseLinks(text: string, subject: string): TableLink[] {
  const links: TableLink[] = [];
  for (const line of text.split("\n").map((line) => line.trim())) {
    if (line === "" || line.startsWith("#")) continue;
    const fields = line.split(line.includes("|") ? "|" : /\s+/).map((field) => field.trim());
    // In the old form with spaces, a path may hold spaces too. Missing fields repeat the last line's.
    if (fields.length > 5) fields.splice(3, fields.length - 4, fields.slice(3, -1).join(" "));
    const last = links.at(-1);
    const [layerText, table, key = last?.key, database = last?.database, driver = last?.driver] =
      fields;
    const [number, ...name] = layerText.split("/");
    const layer = parseInteger(number);
    if (layer === undefined || !table || !key || !database || !driver || line.includes("\0")) {
      throw new DamagedError(subject, `its dbln file holds ${JSON.stringify(line.slice(0, 80))}`);
    }
    links.push({ layer, name: name.join("/") || undefined, table, key, database, driver });
  }
  return links;
}

export function formatLinks(links: readonly TableLink[]): string {
  return links.map(({ layer, name, table, key, database, driver }) => {
    const fields = [name ? `${layer}/${name}` : `${layer}`, table, key, database, driver];
    const unfit = fields.find((field) => /[|\r\n]/.test(field));
    if (unfit) throw new SwardError(`A link to a table cannot hold "|" or a line end: "${unfit}".`);
    return `${fields.join("|")}\n`;
  }).join("");
}
