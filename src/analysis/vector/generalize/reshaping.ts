// Redrawing the lines and boundaries of a map, with no harm to its areas.
import {
  copyPath,
  FEATURE,
  type Features,
  type FeaturesBuilder,
  type FeatureType,
} from "../../../geometry/features.ts";
import { buildNodes } from "../../../geometry/nodes.ts";
import type { Pause } from "../../../geometry/planar/mod.ts";
import { builderLike, copyCategories, copyFeature, copyVertex } from "../feature_copy.ts";
import { BoundaryGuard } from "./boundary_guard.ts";
import { Polyline } from "./polyline.ts";

const FEATURES_BETWEEN_PAUSES = 256;

export interface Reshaping {
  /** True only of lines and boundaries. */
  isChosen(feature: number): boolean;
  /** A loop is closed, and nothing else ends where it does. Other lines must keep their ends. */
  redraw(line: Polyline, isLoop: boolean, feature: number): Polyline;
  onChange?(feature: number): void;
  /** Gets a point for each feature that would shrink to one, and each boundary that was refused. */
  readonly errors?: FeaturesBuilder;
  readonly pause: Pause;
}

export interface Reshaped {
  readonly features: Features;
  /** How many stayed as they were, since they would shrink to a point, or harm an area. */
  readonly collapsed: number;
  readonly refused: number;
}

/**
 * Boundaries take their new shapes in order, each against the others as they are by then. As in
 * GRASS, the features whose number of vertices changes come after the rest.
 */
export async function reshape(features: Features, reshaping: Reshaping): Promise<Reshaped> {
  const { types, starts } = features, { errors } = reshaping;
  const { drafts, draftOf } = await drawDrafts(features, reshaping);
  const output = builderLike(features), resized: number[] = [];
  const addDraft = (feature: number): void => {
    copyCategories(output, features, feature);
    copyPath(output, drafts, draftOf[feature], types[feature] as FeatureType);
    reshaping.onChange?.(feature);
  };
  let guard: BoundaryGuard | undefined, collapsed = 0, refused = 0;
  for (let i = 0; i < types.length; i++) {
    if (i % FEATURES_BETWEEN_PAUSES === 0) await reshaping.pause();
    const draft = draftOf[i], type = types[i] as FeatureType;
    const isAccepted = draft >= 0 && (type !== FEATURE.boundary ||
      (guard ??= new BoundaryGuard(features, drafts, draftOf)).accepts(i));
    if (isAccepted) {
      const isSameSize =
        drafts.starts[draft + 1] - drafts.starts[draft] === starts[i + 1] - starts[i];
      if (isSameSize) addDraft(i);
      else resized.push(i);
      continue;
    }
    copyFeature(output, features, i);
    if (draft === UNCHANGED) continue;
    if (draft === COLLAPSED) collapsed++;
    else refused++;
    if (!errors) continue;
    copyCategories(errors, features, i);
    if (draft === COLLAPSED) {
      copyVertex(errors, features, starts[i]);
      errors.endFeature(FEATURE.point);
    } else copyPath(errors, drafts, draft, type);
  }
  resized.forEach(addDraft);
  return { features: output.finish(), collapsed, refused };
}

const [UNCHANGED, COLLAPSED] = [-1, -2];

async function drawDrafts(features: Features, { isChosen, redraw, pause }: Reshaping) {
  const { types, starts } = features, { startOf, endOf, ends } = buildNodes(features);
  const drafts = builderLike(features), draftOf = new Int32Array(types.length).fill(UNCHANGED);
  for (let i = 0; i < types.length; i++) {
    if (i % FEATURES_BETWEEN_PAUSES === 0) await pause();
    if (!isChosen(i)) continue;
    const line = Polyline.of(features, i), node = startOf[i];
    if (line.length < 2) continue;
    const isLoop = node === endOf[i] && ends.starts[node] - ends.starts[node - 1] === 2 &&
      line.distance(0, line.length - 1) === 0;
    const draft = line.length > 2 ? redraw(line, isLoop, i) : line;
    if (draft.length < 3 && draft.distance(0, draft.length - 1) === 0) draftOf[i] = COLLAPSED;
    else if (draft.length !== starts[i + 1] - starts[i] || !draft.equals(line)) {
      draftOf[i] = drafts.count;
      draft.addTo(drafts);
      drafts.endFeature(types[i] as FeatureType);
    }
  }
  return { drafts: drafts.finish(), draftOf };
}
