// Chooses the features of a map, and writes them in one of the ASCII formats.
import {
  chosenCategory,
  type FeatureChoice,
  typeCodes,
} from "../../analysis/vector/feature_choice.ts";
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import { BufferedSink, type Sink } from "../../base/streams.ts";
import { FEATURE, type Features, firstCategory, isPointLike } from "../../geometry/features.ts";
import { contains, type Region } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import {
  formatStandard,
  formatStandardHeader,
  formatWkt,
  polygonFormatter,
} from "./feature_export.ts";
import type { PointFormatter } from "./point_export.ts";

const FEATURES_BETWEEN_CHECKPOINTS = 1024;

export class AsciiExport {
  /** The number of features and areas that were written. */
  count = 0;
  readonly #features: Features;
  readonly #types: ReadonlySet<number>;

  constructor(
    private readonly map: VectorMap,
    private readonly choice: FeatureChoice,
    private readonly sink: Sink,
    private readonly surroundings: { readonly work: Work; readonly log: Log },
  ) {
    this.#features = map.features();
    const { types } = choice;
    this.#types = typeCodes(types.includes("area") ? [...types, "boundary", "centroid"] : types);
  }

  async points(formatter: PointFormatter, within?: Region): Promise<void> {
    const features = this.#features, { layer, accepts } = this.choice, { log } = this.surroundings;
    let withSeveral = 0;
    await this.#writeFeatures(isPointLike, (index) => {
      if (within && !isInside(features, index, within)) return "";
      const category = firstCategory(features, index, layer, accepts);
      if (firstCategory(features, index, layer, (other) => other !== category) !== undefined) {
        withSeveral++;
      }
      return formatter.row(index, category);
    });
    formatter.report(log);
    if (withSeveral) {
      const pointsHave = counted(withSeveral, "point has", "points have");
      log.warn(
        `${pointsHave} several categories. One of each is written.`,
      );
    }
  }

  async standard(decimals: number, head: string): Promise<void> {
    this.sink.write(formatStandardHeader(head));
    await this.#writeFeatures(
      () => true,
      (index) => formatStandard(this.#features, index, decimals),
    );
  }

  async wkt(decimals: number): Promise<void> {
    const features = this.#features;
    await this.#writeFeatures(
      (type) => type === FEATURE.point || type === FEATURE.line,
      (index) => formatWkt(features, index, decimals),
    );
    if (!this.#types.has(FEATURE.boundary) && !this.#types.has(FEATURE.centroid)) return;
    const areas = this.map.areas();
    const format = polygonFormatter(features, areas, decimals);
    await this.#write(areas.centroidOf.length, (area) => {
      const centroid = areas.centroidOf[area];
      return centroid > 0 && this.#isChosen(centroid - 1) ? format(area) : "";
    });
  }

  #isChosen(index: number): boolean {
    return chosenCategory(this.#features, index, this.choice) !== undefined;
  }

  async #writeFeatures(
    suits: (type: number) => boolean,
    format: (index: number) => string,
  ): Promise<void> {
    const { types } = this.#features, { layer, accepts } = this.choice;
    let unchosen = 0;
    await this.#write(types.length, (index) => {
      if (!this.#types.has(types[index]) || !suits(types[index])) return "";
      if (this.#isChosen(index)) return format(index);
      unchosen++;
      return "";
    });
    if (unchosen === 0 || accepts) return;
    const features = counted(unchosen, "feature");
    this.surroundings.log.warn(
      `Left out ${features} with no category in layer ${layer}. To write all, add layer=-1.`,
    );
  }

  async #write(count: number, format: (index: number) => string): Promise<void> {
    const sink = new BufferedSink(this.sink);
    for (let index = 0; index < count; index++) {
      const text = format(index);
      sink.write(text);
      if (text) this.count++;
      if (index % FEATURES_BETWEEN_CHECKPOINTS === 0) {
        await this.surroundings.work.checkpoint(index, count);
      }
    }
    sink.flush();
  }
}

function isInside({ starts, x, y, z }: Features, index: number, region: Region): boolean {
  const at = starts[index];
  return contains(region, x[at], y[at]) &&
    (!z || (z[at] >= region.bottom && z[at] <= region.top));
}
