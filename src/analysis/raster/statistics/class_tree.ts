// The totals of combinations of classes, nested map by map.
import type { ClassTotal } from "./class_totals.ts";
import type { CellClass } from "./classes.ts";

export interface Amount {
  cells: number;
  /** Square metres. */
  area: number;
}

export interface ClassBranch extends CellClass, Amount {
  /** How it is split among the classes of the next map. */
  readonly categories?: ClassBranch[];
}

export interface ClassTree extends Amount {
  readonly categories: ClassBranch[];
}

/** Classes keep the order in which they first come. */
export function classTree(totals: Iterable<ClassTotal>): ClassTree {
  const tree: ClassTree = { cells: 0, area: 0, categories: [] };
  const known = new Map<string, ClassBranch>();
  for (const { categories, count, area = 0 } of totals) {
    let parent: ClassTree | ClassBranch = tree, key = "";
    tree.cells += count;
    tree.area += area;
    for (const [depth, cellClass] of categories.entries()) {
      const isLast = depth === categories.length - 1;
      let branch = isLast ? undefined : known.get(key += `${cellClass.category} `);
      if (!branch) {
        branch = { ...cellClass, cells: 0, area: 0, ...!isLast && { categories: [] } };
        parent.categories!.push(branch);
        if (!isLast) known.set(key, branch);
      }
      branch.cells += count;
      branch.area += area;
      parent = branch;
    }
  }
  return tree;
}
