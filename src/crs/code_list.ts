import { SwardError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import type { Gdal } from "../gdal/gdal.ts";
import type { Work } from "../parallel/work.ts";
import { formsOf, projStringOf } from "./definitions.ts";
import { Registry } from "./registry.ts";

export interface ListedCrs {
  readonly code: string;
  readonly name: string;
  readonly proj: string;
}

/** The CRSs of an authority, such as EPSG, that a PROJ string can express. */
export async function listCodes(gdal: Gdal, authority: string, work: Work): Promise<ListedCrs[]> {
  using registry = new Registry(gdal);
  const all = registry.crss();
  const rows = all.filter((row) => row.authority === authority.toUpperCase());
  if (rows.length === 0) {
    const known = new Set(all.map((row) => row.authority));
    throw new SwardError(
      `There is no authority "${authority}".${suggest(authority, known, "There are")}`,
    );
  }
  const listed: ListedCrs[] = [];
  await work.each(rows, ({ authority: owner, code, name }) => {
    const proj = projStringOf(gdal, `${owner}:${code}`);
    if (proj) listed.push({ code, name, proj: `${proj} +type=crs` });
  });
  return listed;
}

/** As `EPSG:26713`: the CRS's own code, or that of one with the same name and parameters. */
export function codeOf(gdal: Gdal, definition: string): string | undefined {
  const { json: { id, name = "" }, proj } = formsOf(gdal, definition);
  if (id) return `${id.authority}:${id.code}`;
  using registry = new Registry(gdal);
  return registry.crss(name).filter(({ authority }) => authority === "EPSG")
    .map(({ code }) => `EPSG:${code}`).find((code) => formsOf(gdal, code).proj === proj);
}
