// The features of a map with other categories.
import { SwardError } from "../../base/errors.ts";
import {
  categoriesAt,
  type Category,
  FEATURE,
  featureAt,
  type Features,
  FeaturesBuilder,
} from "../../geometry/features.ts";
import { innerPoints } from "../../geometry/inner_point.ts";
import type { Areas } from "../../geometry/topology.ts";
import { MAX_CELL } from "../../grid/cells.ts";

/** Gives a feature's new categories from its old ones. */
export type CategoryEdit = (old: readonly Category[]) => readonly Category[];

export function checkedCategory(value: number): number {
  if (value >= 0 && value <= MAX_CELL) return value;
  throw new SwardError(
    `A category must be from 0 to ${MAX_CELL}, and one would be ${value}.`,
  );
}

/** Numbers the features that have no category in the layer. */
export function adding(layer: number, first: number, step: number): CategoryEdit {
  let count = 0;
  return (old) =>
    old.some(([it]) => it === layer)
      ? old
      : [...old, [layer, checkedCategory(first + step * count++)]];
}

/** -1 stands for every category. */
export function deleting(layer: number, category: number): CategoryEdit {
  return (old) => old.filter(([it, value]) => it !== layer || ![-1, value].includes(category));
}

export function shifting(layer: number, amount: number): CategoryEdit {
  return (old) =>
    old.map(([it, value]) => [it, it === layer ? checkedCategory(value + amount) : value]);
}

export function moving(from: number, to: number): CategoryEdit {
  return (old) => old.map(([layer, value]) => [layer === from ? to : layer, value]);
}

export function copying(from: number, targets: readonly number[]): CategoryEdit {
  return (old) => {
    const all = [...old];
    for (const [, value] of old.filter(([layer]) => layer === from)) {
      for (const target of targets) {
        if (!all.some((it) => it[0] === target && it[1] === value)) all.push([target, value]);
      }
    }
    return all;
  };
}

export class Recategorized {
  readonly builder: FeaturesBuilder;
  changed = 0;

  constructor(
    private readonly features: Features,
    private readonly edit: CategoryEdit,
    isChosen: (feature: number) => boolean,
  ) {
    this.builder = new FeaturesBuilder(features.z !== undefined);
    for (let i = 0; i < features.types.length; i++) {
      const old = categoriesAt(features, i);
      const categories = isChosen(i) ? edit(old) : old;
      if (categories !== old && `${categories}` !== `${old}`) this.changed++;
      this.builder.add({ ...featureAt(features, i), categories });
    }
  }

  /** Puts a centroid in each area that has none, and counts the areas too thin to hold one. */
  fillAreas(areas: Areas): number {
    const pointIn = innerPoints(this.features, areas);
    let missed = 0;
    areas.centroidOf.forEach((centroid, area) => {
      if (centroid) return;
      const point = pointIn(area);
      if (!point) return missed++;
      const [x, y] = point;
      this.builder.add({ type: FEATURE.centroid, x: [x], y: [y], categories: this.edit([]) });
      this.changed++;
    });
    return missed;
  }
}
