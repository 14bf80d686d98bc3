import { SwardError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { Dataset } from "../gdal/dataset.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { PROJ_DATABASE } from "../gdal/runtime.ts";
import type { Work } from "../parallel/work.ts";
import { formsOf, projStringOf } from "./definitions.ts";

export interface ListedCrs {
  readonly code: string;
  readonly name: string;
  readonly proj: string;
}

/** The CRSs of an authority, such as EPSG, that a PROJ string can express. */
export async function listCodes(gdal: Gdal, authority: string, work: Work): Promise<ListedCrs[]> {
  const all = registeredCrss(gdal);
  const rows = all.filter((row) => row.auth_name === authority.toUpperCase());
  if (rows.length === 0) {
    const known = new Set(all.map((row) => row.auth_name));
    throw new SwardError(
      `There is no authority "${authority}".${suggest(authority, known, "There are")}`,
    );
  }
  const listed: ListedCrs[] = [];
  await work.each(rows, ({ auth_name: owner, code, name }) => {
    const proj = projStringOf(gdal, `${owner}:${code}`);
    if (proj) listed.push({ code, name, proj: `${proj} +type=crs` });
  });
  return listed;
}

/** As `EPSG:26713`: the CRS's own code, or that of one with the same name and parameters. */
export function codeOf(gdal: Gdal, definition: string): string | undefined {
  const { json: { id, name = "" }, proj } = formsOf(gdal, definition);
  if (id) return `${id.authority}:${id.code}`;
  return registeredCrss(gdal, `auth_name = 'EPSG' AND name = '${name.replaceAll("'", "''")}'`)
    .map(({ code }) => `EPSG:${code}`).find((code) => formsOf(gdal, code).proj === proj);
}

function registeredCrss(gdal: Gdal, condition = "1"): Record<string, string>[] {
  using database = Dataset.open(gdal, PROJ_DATABASE, { kind: "vector", drivers: ["SQLite"] });
  const path = gdal.memoryPath("codes.json");
  const query = "SELECT auth_name, CAST(code AS TEXT) AS code, name FROM crs_view " +
    `WHERE ${condition} ORDER BY auth_name, CAST(code AS INTEGER), code`;
  database.convert("ogr2ogr", path, ["-f", "GeoJSON", "-sql", query]);
  const { features }: { features: { properties: Record<string, string> }[] } = JSON.parse(
    new TextDecoder().decode(gdal.readMemory(path)),
  );
  return features.map(({ properties }) => properties);
}
