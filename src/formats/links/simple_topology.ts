// The index through which GRASS reads a linked layer. Each ring is an area and an isle of its own.
import { ListsBuilder, NumberList } from "../../base/lists.ts";
import { copyPath, FEATURE, FeaturesBuilder } from "../../geometry/features.ts";
import { innerPoint } from "../../geometry/inner_point.ts";
import { buildNodes } from "../../geometry/nodes.ts";
import { Ring } from "../../geometry/ring.ts";
import { PART, type Shapes, ShapesBuilder } from "../../geometry/shapes.ts";
import type { Work } from "../../parallel/work.ts";
import type { LinkIndex } from "../../store/vector/link_writer.ts";
import type { LayerRows } from "../ogr/converted_rows.ts";
import { idOf } from "../ogr/import_layers.ts";
import { GeometryReader } from "../ogr/wkb_reader.ts";

export async function indexLayer({ rows }: LayerRows, work: Work): Promise<LinkIndex> {
  const builder = new ShapesBuilder();
  const [places, placeOfPart] = [0, 1].map(() => new NumberList<Int32Array>(Int32Array));
  const reader = new GeometryReader(builder, true, (path) => {
    placeOfPart.push(places.length);
    for (const step of [builder.category, ...path]) places.push(step);
  });
  for (const batch of rows) {
    for (const [id, geometry] of batch) {
      builder.category = idOf(id);
      if (geometry instanceof Uint8Array) reader.read(geometry);
    }
    await work.checkpoint();
  }
  return { ...simpleTopology(builder.finish(), placeOfPart.view()), places: places.view() };
}

function simpleTopology(shapes: Shapes, placeOfPart: Int32Array): Omit<LinkIndex, "places"> {
  const { kinds, categories } = shapes, output = new FeaturesBuilder(shapes.z !== undefined);
  const [outlines, isles, islesOf] = [new ListsBuilder(), new ListsBuilder(), new ListsBuilder()];
  const [offsets, right, areaOfCentroid, centroidOf, areaOfIsle]: number[][] = [[], [], [], [], []];
  const add = (offset: number, rightSide = 0, area = 0): void => {
    offsets.push(offset), right.push(rightSide), areaOfCentroid.push(area);
  };
  for (let first = 0, end = 1; first < kinds.length; first = end++) {
    if (kinds[first] < PART.shell) {
      output.addCategory(1, categories[first]);
      copyPath(output, shapes, first, kinds[first] === PART.point ? FEATURE.point : FEATURE.line);
      add(placeOfPart[first]);
      continue;
    }
    while (kinds[end] === PART.hole) end++;
    const rings = Array.from(
      { length: end - first },
      (_, i) => new Ring(shapes).follow([first + i + 1]),
    );
    const area = outlines.count + 1;
    rings.forEach((ring, i) => {
      copyPath(output, shapes, first + i, FEATURE.boundary);
      const way = ring.signedArea() > 0 ? 1 : -1;
      outlines.items.push(way * output.count), isles.items.push(-way * output.count);
      for (let hole = 1; i === 0 && hole < rings.length; hole++) islesOf.items.push(area + hole);
      for (const lists of [outlines, isles, islesOf]) lists.endList();
      centroidOf.push(0), areaOfIsle.push(i && area);
      add(placeOfPart[first + i], way * (area + i));
    });
    const [x, y] = innerPoint(rings[0], rings.slice(1)) ?? [rings[0].x[0], rings[0].y[0]];
    output.addCategory(1, categories[first]);
    output.addVertex(x, y);
    output.endFeature(FEATURE.centroid);
    centroidOf[area - 1] = output.count;
    // A centroid is not in the file, and has its feature's id for a place.
    add(categories[first], 0, area);
  }
  const features = output.finish();
  const rings = { outlines: outlines.finish(), isles: isles.finish(), islesOf: islesOf.finish() };
  const topology = {
    ...{ ...rings, nodes: buildNodes(features) },
    ...{ right: Int32Array.from(right), left: Int32Array.from(right, (side) => -side) },
    ...{ centroidOf: Int32Array.from(centroidOf), areaOfIsle: Int32Array.from(areaOfIsle) },
    areaOfCentroid: Int32Array.from(areaOfCentroid),
  };
  return { features, topology, offsets: Int32Array.from(offsets) };
}
