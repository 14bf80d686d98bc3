// The menu, or a part of it, as plain text.
import { isSection, type Listing, type Section } from "../../toolbox/toolbox.ts";

const MOST_NAME_WIDTH = 28;

export function menuText(children: readonly (Section | Listing)[], indent = ""): string {
  const names = children.flatMap((child) => isSection(child) ? [] : child.name.length);
  const width = names.reduce((most, it) => Math.min(MOST_NAME_WIDTH, Math.max(most, it)), 0);
  return children.map((child) =>
    isSection(child)
      ? `${indent}${child.label}\n${menuText(child.children, `${indent}  `)}`
      : `${indent}${child.name.padEnd(width)}  ${child.label}${
        child.hindrance ? " (unavailable)" : ""
      }\n`
  ).join("");
}
