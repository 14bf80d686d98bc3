// A stream network as lines, with points at its springs, confluences and outlets.
import { FEATURE, FeaturesBuilder, type FeatureType } from "../../../geometry/features.ts";
import { ewResolution, nsResolution } from "../../../grid/region.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import type { VectorWriter } from "../../../store/vector/vector_writer.ts";
import type { Flow } from "./flow_grid.ts";
import { type Cell, courseOf, labelAt, type Network, type Segment } from "./stream_network.ts";

/** The categories of layer 2. */
const [START, INTERMEDIATE, OUTLET] = [0, 1, 2];

export async function writeStreamVector(
  flow: Flow,
  { segments, outlets }: Network,
  writer: VectorWriter,
): Promise<void> {
  const { grid } = flow.terrain, features = new FeaturesBuilder();
  const add = (type: FeatureType, cells: readonly Cell[], id: number, kind: number): void =>
    features.add({
      type,
      x: cells.map(([, col]) => grid.west + (col + 0.5) * ewResolution(grid)),
      y: cells.map(([row]) => grid.north - (row + 0.5) * nsResolution(grid)),
      categories: [[1, id], [2, kind]],
    });
  const kindOf = ({ tributaries }: Segment): number => tributaries.length ? INTERMEDIATE : START;
  const networkOf = new Int32Array(segments.length + 1);
  let networks = 0;
  await flow.work.each(outlets, (outlet) => {
    const last = labelAt(flow, outlet);
    networks++;
    if (last === 0) return;
    add(FEATURE.point, [outlet], last, OUTLET);
    const fromOutlet: Segment[] = [];
    for (const waiting = [last]; waiting.length > 0;) {
      fromOutlet.push(segments[waiting.pop()! - 1]);
      waiting.push(...fromOutlet.at(-1)!.tributaries);
    }
    for (const segment of fromOutlet.reverse()) {
      const { cells, mouth } = courseOf(flow, segment);
      if (mouth) cells.push(mouth);
      networkOf[segment.id] = networks;
      add(FEATURE.point, [segment.start], segment.id, kindOf(segment));
      // As in GRASS, a confluence at an outlet is a line of one vertex.
      add(FEATURE.line, cells, segment.id, kindOf(segment));
    }
  });
  const rows = new RowBatcher(writer.addTable([
    { name: "cat", declared: "integer" },
    { name: "stream_type", declared: "varchar(20)" },
    { name: "type_code", declared: "integer" },
    { name: "network", declared: "integer" },
  ]));
  await flow.work.each(segments.filter(({ id }) => networkOf[id]), (segment) => {
    const kind = kindOf(segment), word = kind === START ? "start" : "intermediate";
    for (const value of [segment.id, word, kind, networkOf[segment.id]]) rows.push(value);
  });
  rows.flush();
  writer.finish(features.finish());
}
