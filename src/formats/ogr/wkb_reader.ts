// GeoPackage geometry: a short header, then well-known binary.
import { SwardError } from "../../base/errors.ts";
import { concatBytes } from "../../base/streams.ts";
import { PART, type PartKind, type ShapesBuilder } from "../../geometry/shapes.ts";

export const WKB = { point: 1, line: 2, polygon: 3, collection: 7 } as const;
/** With no envelope and no CRS. */
export const PACKAGE_HEADER = Uint8Array.of(0x47, 0x50, 0, 1, 255, 255, 255, 255);
/** Polyhedral surfaces and TINs are lists of polygons, and a triangle is a polygon. */
const [SURFACE, TIN, TRIANGLE] = [15, 16, 17];
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const MAX_NESTING = 32;
/** Squares of coordinates must stay finite. */
const MAX_COORDINATE = 1e100;

/** Its message says what is wrong with one feature's geometry. */
export class GeometryError extends SwardError {}

/** The GeoPackage geometry that holds all of these, which are plain well-known binary. */
export function collectionOf(parts: readonly Uint8Array[]): Uint8Array {
  const start = Uint8Array.of(1, WKB.collection, 0, 0, 0, parts.length, parts.length >> 8, 0, 0);
  return concatBytes([PACKAGE_HEADER, start, ...parts]);
}

export class GeometryReader {
  #view: DataView = new DataView(new ArrayBuffer(0));
  #at = 0;
  #isLittle = true;

  readonly #place: number[] = [];

  /** `onPart` is told the number that each part has in each of the geometries around it. */
  constructor(
    private readonly shapes: ShapesBuilder,
    private readonly keepsHeights: boolean,
    private readonly onPart?: (place: readonly number[]) => void,
  ) {}

  read(blob: Uint8Array): void {
    const envelope = ENVELOPE_BYTES[blob[3] >> 1 & 7];
    if (blob[0] !== 0x47 || blob[1] !== 0x50 || envelope === undefined) {
      throw new GeometryError("its geometry is damaged");
    }
    this.#view = new DataView(blob.buffer, blob.byteOffset, blob.length);
    this.#at = 8 + envelope;
    this.#geometry(0);
  }

  #geometry(depth: number): void {
    this.#need(5);
    this.#isLittle = this.#view.getUint8(this.#at++) === 1;
    const code = this.#count();
    // ISO adds 1000 for z, 2000 for m and 3000 for both. The older form sets high bits.
    const family = Math.floor((code & 0xffff) / 1000), type = (code & 0xffff) % 1000;
    const hasZ = family % 2 === 1 || code >>> 31 === 1;
    const stride = 16 + (hasZ ? 8 : 0) + (family >= 2 || code & 0x40000000 ? 8 : 0);
    // PostGIS puts the code of the CRS here.
    if (code & 0x20000000) this.#count();
    if (hasZ && this.keepsHeights) this.shapes.useHeights();
    if (type === WKB.point) this.#path(PART.point, 1, stride, hasZ, depth);
    else if (type === WKB.line) this.#path(PART.line, this.#count(), stride, hasZ, depth);
    else if (type === WKB.polygon || type === TRIANGLE) {
      for (let ring = 0, rings = this.#count(), hasShell = true; ring < rings; ring++) {
        const count = this.#count();
        if (ring === 0) hasShell = count > 0;
        this.#place[depth] = ring;
        if (hasShell) this.#path(ring ? PART.hole : PART.shell, count, stride, hasZ, depth + 1);
        else this.#at += count * stride;
      }
    } else if ((type > WKB.polygon && type <= WKB.collection) || type === SURFACE || type === TIN) {
      if (depth > MAX_NESTING) throw new GeometryError("its geometry is nested too deeply");
      for (let part = 0, parts = this.#count(); part < parts; part++) {
        this.#place[depth] = part;
        this.#geometry(depth + 1);
      }
    } else throw new GeometryError(`its geometry is of the unknown type ${code}`);
  }

  #path(kind: PartKind, count: number, stride: number, hasZ: boolean, depth: number): void {
    this.#need(count * stride);
    const view = this.#view, isLittle = this.#isLittle, { shapes } = this;
    const first = this.#at, end = this.#at += count * stride;
    for (let at = first; at < end; at += stride) {
      const x = view.getFloat64(at, isLittle), y = view.getFloat64(at + 8, isLittle);
      if (!(Math.abs(x) + Math.abs(y) < MAX_COORDINATE)) {
        const isEmptyPoint = kind === PART.point && x !== x && y !== y;
        if (isEmptyPoint) return;
        throw new GeometryError(`it has the coordinates ${x}, ${y}`);
      }
      const z = hasZ ? view.getFloat64(at + 16, isLittle) : 0;
      shapes.addVertex(x, y, Number.isFinite(z) ? z : 0);
    }
    shapes.endPart(kind);
    if (count) this.onPart?.(this.#place.slice(0, depth));
  }

  #count(): number {
    this.#need(4);
    return this.#view.getUint32((this.#at += 4) - 4, this.#isLittle);
  }

  #need(bytes: number): void {
    if (this.#at + bytes > this.#view.byteLength) {
      throw new GeometryError("its geometry is cut short");
    }
  }
}
