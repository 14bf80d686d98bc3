// What GRASS's standard options and flags stand for in a script's header.

type Fields = Readonly<Record<string, string>>;

function named(key: string, description: string, gisprompt: string, more: Fields = {}): Fields {
  return { key, description, gisprompt, required: "yes", ...more };
}

const MANY = { multiple: "yes" };
const OPTIONAL = { required: "no" };

/** The usual five options for one kind of map. */
function mapOptions(prefix: string, label: string, element: string): Record<string, Fields> {
  return {
    [`${prefix}_INPUT`]: named("input", `${label} to read`, `old,${element}`),
    [`${prefix}_INPUTS`]: named("input", `${label}s to read`, `old,${element}`, MANY),
    [`${prefix}_MAP`]: named("map", label, `old,${element}`),
    [`${prefix}_MAPS`]: named("map", `${label}s`, `old,${element}`, MANY),
    [`${prefix}_OUTPUT`]: named("output", `${label} to write`, `new,${element}`),
  };
}

export const STANDARD_PARAMETERS: Readonly<Record<string, Fields | undefined>> = {
  ...mapOptions("G_OPT_R", "Raster map", "cell"),
  ...mapOptions("G_OPT_R3", "3D raster map", "grid3"),
  ...mapOptions("G_OPT_V", "Vector map", "vector"),
  G_OPT_R_OUTPUTS: named("output", "Raster maps to write", "new,cell", MANY),
  G_OPT_R_BASE: named("base", "Base raster map", "old,cell"),
  G_OPT_R_COVER: named("cover", "Cover raster map", "old,cell"),
  G_OPT_R_ELEV: named("elevation", "Raster map of heights", "old,cell"),
  G_OPT_R_ELEVS: named("elevation", "Raster maps of heights", "old,cell", MANY),
  G_OPT_R_BASENAME_INPUT: named("input", "Start of the input maps' names", "old,cell"),
  G_OPT_R_BASENAME_OUTPUT: named("output", "Start of the output maps' names", "new,cell"),
  G_OPT_R_TYPE: {
    key: "type",
    description: "Type of cells",
    required: "yes",
    options: "CELL,FCELL,DCELL",
  },
  G_OPT_R_INTERP_TYPE: {
    key: "method",
    description: "Interpolation",
    options: "nearest,bilinear,bicubic",
  },
  G_OPT_V_TYPE: {
    ...MANY,
    key: "type",
    description: "Kinds of feature",
    options: "point,line,boundary,centroid,area",
    answer: "point,line,boundary,centroid,area",
  },
  G_OPT_V_FIELD: { key: "layer", description: "Layer, by number or name", answer: "1" },
  G_OPT_V_FIELD_ALL: { key: "layer", description: "Layer, or -1 for all", answer: "-1" },
  G_OPT_V_CAT: { key: "cat", description: "Category", type: "integer" },
  G_OPT_V_CATS: { key: "cats", description: "Categories, as in 1,3,7-9" },
  G_OPT_V_ID: { key: "id", description: "Feature id", type: "integer" },
  G_OPT_V_IDS: { key: "ids", description: "Feature ids, as in 1,3,7-9" },
  G_OPT_DB_SQL: { key: "sql", description: "SQL statement" },
  G_OPT_DB_WHERE: { key: "where", description: "SQL condition" },
  G_OPT_DB_COLUMN: { key: "column", description: "Column of the table" },
  G_OPT_DB_COLUMNS: { ...MANY, key: "columns", description: "Columns of the table" },
  G_OPT_DB_KEYCOLUMN: { key: "key", description: "Column of categories", answer: "cat" },
  G_OPT_DB_TABLE: { key: "table", description: "Table" },
  G_OPT_DB_DRIVER: { key: "driver", description: "Database driver" },
  G_OPT_DB_DATABASE: { key: "database", description: "Database" },
  G_OPT_I_GROUP: named("group", "Imagery group", "old,group"),
  G_OPT_F_INPUT: named("input", "File to read", "old,file"),
  G_OPT_F_BIN_INPUT: named("input", "File to read", "old,bin"),
  G_OPT_F_OUTPUT: named("output", "File to write", "new,file"),
  G_OPT_F_SEP: { key: "separator", description: "Between fields", answer: "pipe" },
  G_OPT_C: { key: "color", description: "Colour", answer: "black" },
  G_OPT_CN: { key: "color", description: "Colour, or none", answer: "black" },
  G_OPT_M_COORDS: {
    key: "coordinates",
    description: "Coordinates",
    type: "double",
    key_desc: "east,north",
  },
  G_OPT_M_DIR: { key: "input", description: "Folder", required: "yes" },
  G_OPT_M_MAPSET: { key: "mapset", description: "Mapset" },
  G_OPT_M_LOCATION: { key: "location", description: "Project" },
  G_OPT_M_DBASE: { key: "dbase", description: "Folder of projects" },
  G_OPT_M_NULL_VALUE: { key: "null_value", description: "Text for null" },
  G_OPT_M_REGION: named("region", "Saved region", "old,windows", OPTIONAL),
  G_OPT_M_UNITS: {
    key: "units",
    description: "Units",
    options: "miles,feet,meters,kilometers,acres,hectares,degrees",
  },
  G_OPT_M_NPROCS: { key: "nprocs", description: "Threads to use", type: "integer", answer: "1" },
  G_OPT_MEMORYMB: {
    key: "memory",
    description: "Megabytes to use",
    type: "integer",
    answer: "300",
  },
  G_FLG_V_TABLE: { key: "t", description: "Make no table" },
  G_FLG_V_TOPO: { key: "b", description: "Build no topology" },
};
