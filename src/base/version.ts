export const VERSION = "0.1.0";

/** The release of GRASS whose answers Sward gives. */
export const GRASS_VERSION = "8.2.1";
