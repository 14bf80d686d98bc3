// This GDAL reads only a placemark's name and description, and not its ExtendedData. So it converts
// a copy in which each description is the placemark's number, and the values are filled in after.
import { parseXml, XmlElement, XmlError } from "npm:@rgrove/parse-xml@5.0.0";
import { SwardError } from "../../base/errors.ts";
import { Dataset } from "../../gdal/dataset.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { IoContext } from "../../store/io_context.ts";
import { Connection } from "../../store/table/connection.ts";
import { EditableTable } from "../../store/table/edit_table.ts";
import { connect, quoteName } from "../../store/table/sql.ts";
import { translate } from "./conversion.ts";
import { freeName } from "./fields.ts";

interface Placemarks {
  readonly list: { description: string; values: Map<string, string> }[];
  /** KML's type of each field that a schema declares. */
  readonly types: Map<string, string>;
}

const [ID, SHAPE] = ["placemark id", "placemark shape"];

/** Gives the path of a GeoPackage with a layer for each folder of the documents. */
export async function packageFromKml(
  gdal: Gdal,
  documents: readonly string[],
  label: string,
  context: Pick<IoContext, "store" | "log" | "work" | "files">,
): Promise<string> {
  const stem = context.store.transaction.scratchPath(), target = `${stem}.gpkg`;
  const placemarks: Placemarks = { list: [], types: new Map() };
  const args = [
    ...["-f", "GPKG", "-append", "-nlt", "GEOMETRY", "-unsetFid"],
    ...[`FID=${ID}`, `GEOMETRY_NAME=${SHAPE}`, "SPATIAL_INDEX=NO"].flatMap((it) => ["-lco", it]),
  ];
  for (const [index, text] of documents.entries()) {
    const copy = `${stem}.${index}.kml`;
    Deno.writeTextFileSync(copy, numbered(text, label, placemarks));
    using source = Dataset.open(gdal, copy, { kind: "vector", drivers: ["KML"], label });
    await translate(source, { target, args, failure: `Cannot read "${label}"` }, context);
  }
  if (placemarks.list.length === 0) throw new SwardError(`"${label}" has no placemark.`);
  using connection = new Connection(connect(target));
  for (const { table_name } of connection.prepare("SELECT table_name FROM gpkg_contents").all()) {
    fillIn(new EditableTable(connection, { table: `${table_name}`, driver: "sqlite" }), placemarks);
  }
  return target;
}

/** The copy for GDAL, in UTF-8. What it loses is added to `placemarks`. */
function numbered(original: string, label: string, { list, types }: Placemarks): string {
  const text = original.replace(/^\s*<\?xml[^>]*\?>/, "");
  const pieces: string[] = [];
  let copied = 0;
  const replace = (start: number, end: number, by: string): void => {
    pieces.push(text.slice(copied, start), by);
    copied = end;
  };
  for (const element of descendants(rootOf(text, label))) {
    if (nameOf(element) === "SimpleField") {
      types.set(element.attributes.name, element.attributes.type);
    }
    if (nameOf(element) !== "Placemark" || element.children.length === 0) continue;
    const description = childNamed(element, "description");
    const { start } = description ?? element.children[0];
    replace(start, description?.end ?? start, `<description>${list.length}</description>`);
    const data = descendants(element).filter((it) => /^(Simple)?Data$/.test(nameOf(it)));
    list.push({
      description: description?.text.trim() ?? "",
      values: new Map(
        data.map((it) => [it.attributes.name ?? "", (childNamed(it, "value") ?? it).text.trim()]),
      ),
    });
  }
  return pieces.join("") + text.slice(copied);
}

function fillIn(table: EditableTable, { list, types }: Placemarks): void {
  const name = quoteName(table.name);
  const rows = Array.from(table.select([quoteName(ID), "Description"]))
    .flatMap(([id, number]) =>
      number === null || number === "" ? [] : { id, ...list[Number(number)] }
    );
  const fields = [...new Set(rows.flatMap(({ values }) => [...values.keys()]))];
  const columns = [ID, SHAPE, "Name", "Description"];
  for (const field of fields) {
    columns.push(freeName(field, columns));
    table.run(`ALTER TABLE ${name} ADD ${quoteName(columns.at(-1)!)} ${sqlType(types.get(field))}`);
  }
  const changes = columns.slice(3).map((column) => `${quoteName(column)} = ?`);
  table.runForEach(
    `UPDATE ${name} SET ${changes} WHERE ${quoteName(ID)} = ?`,
    rows.map((
      { id, description, values },
    ) => [description, ...fields.map((it) => values.get(it) || null), id]),
  );
}

function sqlType(kmlType = ""): string {
  if (/\bu?(int|short)$/.test(kmlType)) return "INTEGER";
  return /\b(float|double)$/.test(kmlType) ? "REAL" : "TEXT";
}

function rootOf(text: string, label: string): XmlElement {
  try {
    return parseXml(text, { includeOffsets: true }).root!;
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof RangeError)) throw error;
    const [cause] = error.message.split("\n");
    throw new SwardError(`Cannot read "${label}": it is damaged or cut short. ${cause}.`);
  }
}

function* descendants(parent: XmlElement): Generator<XmlElement> {
  for (const child of parent.children) {
    if (!(child instanceof XmlElement)) continue;
    yield child;
    yield* descendants(child);
  }
}

function childNamed({ children }: XmlElement, name: string): XmlElement | undefined {
  return children.filter((it) => it instanceof XmlElement).find((it) => nameOf(it) === name);
}

/** Without its namespace. */
function nameOf({ name }: XmlElement): string {
  return name.slice(name.indexOf(":") + 1);
}
