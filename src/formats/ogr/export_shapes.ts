// Which features of a map are exported, as simple features in well-known binary.
import { categoriesIn, typeCodes } from "../../analysis/vector/feature_choice.ts";
import { BinaryWriter } from "../../base/binary.ts";
import { FEATURE, type Features, type FeatureTypeName } from "../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../geometry/ring.ts";
import type { Areas } from "../../geometry/topology.ts";
import { ALL_LAYERS } from "../../store/vector/vector_map.ts";
import { AreaPolygons } from "./area_polygons.ts";
import { PACKAGE_HEADER, WKB } from "./wkb_reader.ts";

export interface ExportChoice {
  readonly layer: number;
  readonly types: readonly (FeatureTypeName | "area" | "auto")[];
  /** `line` writes areas as their rings, and `boundary` writes lines as polygons. */
  readonly retype?: readonly string[];
  readonly keepsUnlabelled: boolean;
  /** One feature for each category. */
  readonly groups: boolean;
  readonly flat: boolean;
}

/** A simple geometry. `source` is a feature's index, or an area's if `isArea`. */
interface Piece {
  readonly type: number;
  readonly source: number;
  readonly isArea?: boolean;
  /** For one ring of an area: the signed ids of its boundaries. */
  readonly ring?: Int32Array;
}

export interface ExportedFeature {
  readonly category?: number;
  readonly pieces: Piece[];
}

const AUTO_TYPES = ["point", "line", "area", "face", "kernel"] as const;
const MULTI = 3;
const TYPE_NAMES = ["GEOMETRY", "POINT", "LINESTRING", "POLYGON"];

export class OgrExport {
  readonly features: ExportedFeature[] = [];
  /** Features that are left out for want of a category. */
  unlabelled = 0;
  /** Centroids that have no area, as when its boundary is open or has a loose end. */
  readonly strayCentroids: number = 0;
  /** The simple WKB types that occur. */
  readonly simpleTypes: Set<number> = new Set();
  readonly hasHeights: boolean;
  readonly #geometry: Features;
  readonly #polygons?: AreaPolygons;
  readonly #ring: Ring;
  readonly #groups = new Map<number | undefined, ExportedFeature>();

  constructor(
    map: { features(): Features; areas(): Areas },
    private readonly choice: ExportChoice,
  ) {
    const geometry = this.#geometry = map.features();
    this.#ring = new Ring(geometry);
    this.hasHeights = geometry.z !== undefined && !choice.flat;
    const names = choice.types.flatMap((name) => name === "auto" ? AUTO_TYPES : [name]);
    const wanted = typeCodes(names);
    const pathType = choice.retype?.includes("boundary") ? WKB.polygon : WKB.line;
    geometry.types.forEach((type, source) => {
      if (!wanted.has(type)) return;
      const isPath = type === FEATURE.line || type === FEATURE.boundary;
      const simple = isPath ? pathType : type === FEATURE.face ? WKB.polygon : WKB.point;
      this.#add(source, [{ type: simple, source }]);
    });
    if (names.includes("area") && geometry.types.includes(FEATURE.boundary)) {
      const areas = map.areas(), { centroidOf } = areas;
      this.#polygons = new AreaPolygons(geometry, areas);
      this.strayCentroids = geometry.types.filter((type) => type === FEATURE.centroid).length -
        centroidOf.filter(Boolean).length;
      for (let source = 0; source < centroidOf.length; source++) {
        const area = { type: WKB.polygon, source, isArea: true };
        // An area with no centroid is a hole, which the polygon around it already shows.
        if (!centroidOf[source] && !choice.keepsUnlabelled) continue;
        this.#add(
          centroidOf[source] - 1,
          choice.retype?.includes("line")
            ? ringsOfArea(areas, source).map((ring) => ({ ...area, type: WKB.line, ring }))
            : [area],
        );
      }
    }
    if (!choice.groups) return;
    this.features.sort((a, b) => (a.category ?? Infinity) - (b.category ?? Infinity));
  }

  /** Of the polygons encoded so far, those that could not be made valid. */
  get tangled(): number {
    return this.#polygons?.tangled ?? 0;
  }

  /** As GeoPackage names it. */
  get typeName(): string {
    if (this.simpleTypes.size !== 1) return TYPE_NAMES[0];
    return (this.choice.groups ? "MULTI" : "") + TYPE_NAMES[[...this.simpleTypes][0]];
  }

  /** A GeoPackage geometry with no envelope and no CRS. */
  encode({ pieces }: ExportedFeature): Uint8Array {
    const writer = new BinaryWriter(512);
    const begin = (type: number): void => {
      writer.byte(1);
      writer.int32(type + (this.hasHeights ? 1000 : 0));
    };
    writer.append(PACKAGE_HEADER);
    const isArea = ({ isArea, ring }: Piece) => isArea && !ring;
    const others = pieces.filter((piece) => !isArea(piece));
    const polygons = this.#polygons?.of(pieces.filter(isArea).map(({ source }) => source)) ?? [];
    if (this.choice.groups) {
      const [{ type }] = pieces;
      begin(pieces.every((piece) => piece.type === type) ? type + MULTI : WKB.collection);
      writer.int32(others.length + polygons.length);
    }
    for (const piece of others) {
      begin(piece.type);
      this.#writePiece(writer, piece);
    }
    for (const rings of polygons) {
      begin(WKB.polygon);
      writer.int32(rings.length);
      for (const ring of rings) {
        writer.int32(ring.length);
        // An area's outline runs clockwise, and a simple feature's the other way.
        for (let i = ring.length - 1; i >= 0; i--) this.#writeVertex(writer, ring[i]);
      }
    }
    return writer.bytes();
  }

  #add(labelled: number, pieces: Piece[]): void {
    const { layer, keepsUnlabelled, groups } = this.choice;
    const own = labelled < 0 ? [] : categoriesIn(this.#geometry, labelled, layer);
    if (!own.length && !keepsUnlabelled && layer !== ALL_LAYERS) return void this.unlabelled++;
    for (const category of layer === ALL_LAYERS || !own.length ? [own.at(0)] : own) {
      for (const piece of pieces) {
        this.simpleTypes.add(piece.type);
        const group = groups ? this.#groups.get(category) : undefined;
        if (group) group.pieces.push(piece);
        else this.features.push({ category, pieces: [piece] });
        if (groups && !group) this.#groups.set(category, this.features.at(-1)!);
      }
    }
  }

  #writePiece(writer: BinaryWriter, { type, source, ring }: Piece): void {
    const { starts, x, y } = this.#geometry;
    if (type === WKB.point) return this.#writeVertex(writer, starts[source]);
    if (type === WKB.polygon) writer.int32(1);
    const { vertices, length } = this.#ring.follow(ring ?? [source + 1]);
    const first = vertices[0], last = vertices[length - 1];
    const isOpen = type === WKB.polygon && (x[first] !== x[last] || y[first] !== y[last]);
    writer.int32(length + (isOpen ? 1 : 0));
    for (let i = 0; i < length; i++) this.#writeVertex(writer, vertices[i]);
    if (isOpen) this.#writeVertex(writer, first);
  }

  #writeVertex(writer: BinaryWriter, vertex: number): void {
    const { x, y, z } = this.#geometry;
    writer.float64(x[vertex]);
    writer.float64(y[vertex]);
    if (this.hasHeights) writer.float64(z![vertex]);
  }
}
