import { ringsOfArea } from "../../geometry/ring.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";

/** For each feature, 1 if it is a boundary of an area whose centroid is chosen. */
export function boundariesOfAreas(
  map: VectorMap,
  isChosen: (centroid: number) => boolean,
): Uint8Array {
  const areas = map.areas(), isBoundary = new Uint8Array(map.features().types.length);
  areas.centroidOf.forEach((centroid, area) => {
    if (!centroid || !isChosen(centroid - 1)) return;
    for (const ring of ringsOfArea(areas, area)) {
      for (const id of ring) isBoundary[Math.abs(id) - 1] = 1;
    }
  });
  return isBoundary;
}
