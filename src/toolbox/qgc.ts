// A QGC file: the menu, a tree of sections whose leaves name tools.
import {
  fitsVersion,
  labelOf,
  reportUnknownTag,
  reportUnread,
  VERSION_ATTRIBUTES,
} from "./attributes.ts";
import type { Report, SourceLocation } from "./findings.ts";
import { type Element, readXmlFile } from "./xml.ts";

/** One `<grass>` tag. */
export interface MenuEntry extends SourceLocation {
  readonly name: string;
  /** The labels of the sections around it, from the outermost. */
  readonly path: readonly string[];
  /** Whether it, and every section around it, is meant for the version that Sward follows. */
  readonly fitsVersion: boolean;
}

export function readMenu(file: string, report: Report): MenuEntry[] {
  const root = readXmlFile(file, "qgisgrass");
  reportUnread(root, ["name"], report);

  const entriesIn = (parent: Element, path: readonly string[], fits: boolean): MenuEntry[] =>
    parent.children.flatMap((element) => {
      if (element.name === "modules") return entriesIn(element, path, fits);
      if (element.name === "section") {
        reportUnread(element, ["label", ...VERSION_ATTRIBUTES], report);
        const label = labelOf(element);
        if (!label) report(element, "error", `<section> needs label="...".`);
        const inner = label ? [...path, label] : path;
        return entriesIn(element, inner, fitsVersion(element, report) && fits);
      }
      if (element.name !== "grass") {
        reportUnknownTag(element, ["section", "grass"], report);
        return [];
      }
      reportUnread(element, ["name", ...VERSION_ATTRIBUTES], report);
      for (const child of element.children) reportUnknownTag(child, [], report);
      const name = element.attributes.name?.trim();
      if (!name) report(element, "error", `<grass> needs name="...".`);
      const { line } = element;
      return name
        ? [{ file, line, name, path, fitsVersion: fitsVersion(element, report) && fits }]
        : [];
    });

  return entriesIn(root, [], true);
}
