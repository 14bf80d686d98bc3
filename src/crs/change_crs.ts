import { SwardError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { type Region, regionOf } from "../grid/region.ts";
import { type Crs, CRS_FILES } from "../store/project/crs.ts";
import { PERMANENT } from "../store/project/mapset.ts";
import { formatRegion } from "../store/project/region_file.ts";
import type { Store } from "../store/store.ts";
import { datumNamed, DATUMS } from "./datums.ts";
import { isXy, projectionCodes } from "./describe.ts";
import { crsFiles } from "./project_crs.ts";

const SHIFT_KEYS = /^(datumparams|d[xyz]|towgs84|nadgrids)$/;
const DATUM_KEYS = /^(datum|datumparams|ellps|a|b|es|f|rf|R|d[xyz]|towgs84|nadgrids)$/;

/** The same projection on another datum. Its code and WKT no longer describe it, and go. */
export function withDatum(crs: Crs, name: string): Crs {
  const datum = datumNamed(name);
  if (!datum) {
    const hint = suggest(name, DATUMS.map((known) => known.name));
    throw new SwardError(`There is no datum "${name}".${hint} For a list: g.proj datum=list`);
  }
  if (isXy(crs)) throw new SwardError("An XY project has no datum to change.");
  const kept = [...crs.info].filter(([key]) => !DATUM_KEYS.test(key));
  return {
    info: new Map([...kept, ["datum", datum.name], ["ellps", datum.ellipsoid]]),
    units: crs.units,
  };
}

/** A datum with no name keeps its shift, since nothing else says where it lies. */
export function withoutDatumShift(crs: Crs): Crs {
  if (!datumNamed(crs.info.get("datum") ?? "")) return crs;
  return {
    ...crs,
    info: new Map([...crs.info].filter(([key]) => !SHIFT_KEYS.test(key))),
    wkt: /BOUNDCRS|TOWGS84/.test(crs.wkt ?? "") ? undefined : crs.wkt,
  };
}

/** Declares the project to be in this CRS. Gives whether its regions had to be reset. */
export function setProjectCrs(store: Store, crs: Crs, region?: Region): boolean {
  if (store.mapset.name !== PERMANENT) {
    throw new SwardError(
      `The project's CRS can be changed only from its mapset ${PERMANENT}. ` +
        "To make a new project, give location=.",
    );
  }
  const files = crsFiles(crs);
  for (const name of CRS_FILES) {
    if (name in files) store.transaction.write(name, files[name]);
    else store.transaction.remove(name);
  }
  const codes = projectionCodes(crs);
  const old = store.defaultRegion();
  if (old.projection === codes.projection && old.zone === codes.zone) return false;
  const unit = { north: 1, south: 0, east: 1, west: 0, rows: 1, cols: 1 };
  const fresh = region ?? regionOf({ ...codes, ...unit });
  store.transaction.write("DEFAULT_WIND", formatRegion(fresh));
  store.setRegion(fresh);
  return true;
}
