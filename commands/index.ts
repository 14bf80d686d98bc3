// Written by `deno task generate`. It loads no command: a session does that at first use.

export const COMMAND_FILES: Readonly<Record<string, string>> = {
  "g.gisenv": "general/g.gisenv.ts",
  "g.history": "general/g.history.ts",
  "g.mapset": "general/g.mapset.ts",
  "g.redo": "general/g.redo.ts",
  "g.region": "general/g.region.ts",
  "g.undo": "general/g.undo.ts",
  "r.mapcalc": "raster/r.mapcalc.ts",
  "r.mask.status": "raster/r.mask.status.ts",
  "r.mask": "raster/r.mask.ts",
  "r.to.rast3": "raster/r.to.rast3.ts",
  "r3.mapcalc": "raster3d/r3.mapcalc.ts",
  "r3.mask": "raster3d/r3.mask.ts",
  "r3.to.rast": "raster3d/r3.to.rast.ts",
  "v.to.rast": "vector/v.to.rast.ts",
};

export interface Commands {
  "g.gisenv": typeof import("./general/g.gisenv.ts").default;
  "g.history": typeof import("./general/g.history.ts").default;
  "g.mapset": typeof import("./general/g.mapset.ts").default;
  "g.redo": typeof import("./general/g.redo.ts").default;
  "g.region": typeof import("./general/g.region.ts").default;
  "g.undo": typeof import("./general/g.undo.ts").default;
  "r.mapcalc": typeof import("./raster/r.mapcalc.ts").default;
  "r.mask.status": typeof import("./raster/r.mask.status.ts").default;
  "r.mask": typeof import("./raster/r.mask.ts").default;
  "r.to.rast3": typeof import("./raster/r.to.rast3.ts").default;
  "r3.mapcalc": typeof import("./raster3d/r3.mapcalc.ts").default;
  "r3.mask": typeof import("./raster3d/r3.mask.ts").default;
  "r3.to.rast": typeof import("./raster3d/r3.to.rast.ts").default;
  "v.to.rast": typeof import("./vector/v.to.rast.ts").default;
}
