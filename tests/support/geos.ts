// GEOS, as an independent measure of geometry. Shapes go in and come out as WKT.
import initGeos from "npm:geos-wasm@3.1.1";

let lastError = "";
const geos = await initGeos({ errorHandler: (message) => lastError = message });
const { Module: wasm } = geos;
const [reader, writer] = [geos.GEOSWKTReader_create(), geos.GEOSWKTWriter_create()];

function checked(pointer) {
  if (!pointer) throw new Error(`GEOS failed: ${lastError}`);
  return pointer;
}

function read(wkt) {
  const size = wkt.length + 1, text = wasm._malloc(size);
  wasm.stringToUTF8(wkt, text, size);
  const shape = geos.GEOSWKTReader_read(reader, text);
  wasm._free(text);
  return checked(shape);
}

function withShapes(wkts, use) {
  const shapes = wkts.map(read);
  try {
    return use(...shapes);
  } finally {
    for (const shape of shapes) geos.GEOSGeom_destroy(shape);
  }
}

function takeText(pointer) {
  const text = wasm.UTF8ToString(checked(pointer));
  geos.GEOSFree(pointer);
  return text;
}

function takeWkt(shape) {
  const text = takeText(geos.GEOSWKTWriter_write(writer, checked(shape)));
  geos.GEOSGeom_destroy(shape);
  return text;
}

function measure(name, wkt) {
  const result = wasm._malloc(8);
  checked(withShapes([wkt], (shape) => geos[name](shape, result)));
  const value = wasm.getValue(result, "double");
  wasm._free(result);
  return value;
}

export const intersection = (a, b) => takeWkt(withShapes([a, b], geos.GEOSIntersection));

/** Of any number of shapes. */
export function union(...wkts) {
  const all = `GEOMETRYCOLLECTION ${wkts.length ? `(${wkts.join(", ")})` : "EMPTY"}`;
  return takeWkt(withShapes([all], geos.GEOSUnaryUnion));
}

export const area = (wkt) => measure("GEOSArea", wkt);

/** Of lines, or the perimeter of polygons. */
export const length = (wkt) => measure("GEOSLength", wkt);

/** The DE-9IM matrix, such as `212101212`. */
export const relate = (a, b) => takeText(withShapes([a, b], geos.GEOSRelate));
