// The menu, or a part of it, as plain text.
import { isSection, type Section, type ToolListing } from "../../toolbox/toolbox.ts";

const MAX_NAME_WIDTH = 28;

export function menuText(children: readonly (Section | ToolListing)[], indent = ""): string {
  const names = children.flatMap((child) => isSection(child) ? [] : child.name.length);
  const width = names.reduce((most, it) => Math.min(MAX_NAME_WIDTH, Math.max(most, it)), 0);
  return children.map((child) =>
    isSection(child)
      ? `${indent}${child.label}\n${menuText(child.children, `${indent}  `)}`
      : `${indent}${child.name.padEnd(width)}  ${child.label}${
        child.hindrance ? " (unavailable)" : ""
      }\n`
  ).join("");
}
