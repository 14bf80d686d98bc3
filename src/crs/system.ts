// One end of a transformation: a CRS, with its parts and its shape as a map of the world.
import type { Gdal } from "../gdal/gdal.ts";
import {
  type CrsForms,
  type CrsJson,
  datumOfJson,
  formsOf,
  horizontalPart,
} from "./definitions.ts";
import { Transformer } from "./transform.ts";

const DEGREE_AXES = {
  subtype: "ellipsoidal",
  axis: [
    { name: "Longitude", abbreviation: "lon", direction: "east", unit: "degree" },
    { name: "Latitude", abbreviation: "lat", direction: "north", unit: "degree" },
  ],
};
export const UNWORKABLE_STEP = "no projection";
const UNWORKABLE = {
  type: "ProjectedCRS",
  name: UNWORKABLE_STEP,
  conversion: { name: UNWORKABLE_STEP, method: { name: UNWORKABLE_STEP } },
  coordinate_system: {
    subtype: "Cartesian",
    axis: ["east", "north"].map((direction) => ({
      name: direction,
      abbreviation: "",
      direction,
      unit: "metre",
    })),
  },
};
/** In degrees: a tenth of a millimetre, and more than PROJ's tolerance at the edge of a map. */
export const HAIR = 1e-9;

export class System {
  #forms?: CrsForms;
  #toDegrees?: Transformer;
  #fromDegrees?: Transformer;

  constructor(private readonly gdal: Gdal, readonly definition: string) {}

  get json(): CrsJson {
    return (this.#forms ??= formsOf(this.gdal, this.definition)).json;
  }

  get isGeographic(): boolean {
    return horizontalPart(this.json).type === "GeographicCRS";
  }

  get isGeocentric(): boolean {
    return horizontalPart(this.json).type === "GeodeticCRS";
  }

  /** The name that the registry has for it, if it is there. */
  get datum(): string {
    return datumOfJson(this.json)?.name.replace(/ ensemble$/, "") ?? "unknown";
  }

  /** What heights are measured from; nothing if the CRS has only two axes. */
  get heights(): string | undefined {
    const vertical = this.json.components?.[1];
    if (vertical) return (vertical.source_crs ?? vertical).name;
    const axes = horizontalPart(this.json).coordinate_system?.axis;
    return axes?.length === 3 ? "ellipsoidal height" : undefined;
  }

  /** Whether its definition spells out a shift to WGS 84. */
  get isBound(): boolean {
    return this.flat.json.type === "BoundCRS";
  }

  /** Without a vertical datum. */
  get flat(): System {
    return this.#part(this.json.components?.[0]);
  }

  /** Without the shift that its definition spells out. */
  get unbound(): System {
    const { source_crs: source, components: [first, ...rest] = [] } = this.json;
    const inner = first?.source_crs && { ...this.json, components: [first.source_crs, ...rest] };
    return this.#part(source ?? inner);
  }

  /** Longitude and latitude in degrees, on its own datum and from its own prime meridian. */
  get degrees(): System {
    const { json } = this.flat, own = horizontalPart(json);
    const { name, datum, datum_ensemble } = own.base_crs ?? own;
    const plain = { name, datum, datum_ensemble, coordinate_system: DEGREE_AXES };
    const base = { type: "GeographicCRS", ...plain };
    return this.#part(json.source_crs ? { ...json, source_crs: base } : base);
  }

  /** On the same datums and for the same area, with a projection that PROJ cannot compute. */
  get unworkable(): System {
    const replaced = (json: CrsJson): CrsJson => {
      const { source_crs: inner, components } = json;
      if (inner) return { ...json, id: undefined, source_crs: replaced(inner) };
      if (components) {
        return { ...json, id: undefined, components: components.with(0, replaced(components[0])) };
      }
      const base_crs = json.base_crs ??
        (this.isGeocentric ? horizontalPart(this.degrees.json) : json);
      return { ...UNWORKABLE, base_crs, bbox: json.bbox ?? json.usages?.[0].bbox };
    };
    return this.#part(replaced(this.json));
  }

  get toDegrees(): Transformer {
    return this.#toDegrees ??= this.#between(this.flat, this.degrees);
  }

  get fromDegrees(): Transformer {
    return this.#fromDegrees ??= this.#between(this.degrees, this.flat);
  }

  get centralMeridian(): number {
    if (this.isGeographic) return 0;
    const { proj } = this.#forms!;
    const zone = /\+zone=(\d+)/.exec(proj)?.[1];
    return zone ? 6 * Number(zone) - 183 : Number(/\+lon(?:_0|c)=(\S+)/.exec(proj)?.[1] ?? 0);
  }

  /** Whether its map is torn along the meridian opposite the central one, as a world map is. */
  get hasSeam(): boolean {
    return this.isGeographic || this.#widthAt(45) > 1;
  }

  /** The width of a map that repeats without end to the east and west, as a cylindrical one does. */
  get period(): number | undefined {
    if (this.isGeographic) return 360;
    const [width, further] = [this.#widthAt(0), this.#widthAt(45)];
    return width > 1 && Math.abs(further / width - 1) < 1e-9 ? width : undefined;
  }

  #widthAt(latitude: number): number {
    const [[west, south], [east, north]] = [HAIR - 180, 180 - HAIR]
      .map((offset) => this.fromDegrees.point(this.centralMeridian + offset, latitude));
    return Math.hypot(east - west, north - south);
  }

  #between(from: System, to: System): Transformer {
    return new Transformer(this.gdal, from.unbound.definition, to.unbound.definition);
  }

  #part(json: CrsJson | undefined): System {
    return json ? new System(this.gdal, JSON.stringify(json)) : this;
  }
}
