// What QGM and QGC files share: version limits, yes and no, and the report of a mistyped name.
import { suggest } from "../base/suggest.ts";
import { GRASS_VERSION } from "../base/version.ts";
import type { Report } from "./findings.ts";
import { type Element, oneLine } from "./xml.ts";

export const VERSION_ATTRIBUTES = ["version_min", "version_max"] as const;

const FOLLOWED = GRASS_VERSION.split(".").map(Number);
export const FOLLOWED_VERSION: string = FOLLOWED.slice(0, 2).join(".");

/** Whether the GRASS that Sward follows is within the limits. `version_max="8"` takes in any 8.x. */
export function fitsVersion(element: Element, report: Report): boolean {
  const [fromMin, fromMax] = VERSION_ATTRIBUTES.map((name) => {
    const limit = element.attributes[name]?.trim();
    if (!limit) return 0;
    if (/^\d+(\.\d+)?$/.test(limit)) {
      return limit.split(".").map((part, i) => FOLLOWED[i] - Number(part)).find(Boolean) ?? 0;
    }
    report(element, "error", `${name} takes a version such as 8 or 8.2, not "${limit}".`);
    return 0;
  });
  return fromMin >= 0 && fromMax <= 0;
}

/** The attribute, if it is one of the allowed words. Any other is reported. */
export function wordIn<const Word extends string>(
  element: Element,
  name: string,
  allowed: readonly Word[],
  report: Report,
): Word | undefined {
  const text = element.attributes[name]?.trim();
  const word = allowed.find((word) => word === text?.toLowerCase());
  if (text && !word) {
    report(element, "error", `${name} takes one of ${allowed.join(", ")}, not "${text}".`);
  }
  return word;
}

export function labelOf({ attributes }: Element): string | undefined {
  return oneLine(attributes.label ?? "") || undefined;
}

/** Reports the attributes and the loose text that nothing reads. */
export function reportUnread(element: Element, known: readonly string[], report: Report): void {
  for (const name of Object.keys(element.attributes).filter((name) => !known.includes(name))) {
    const message = `The attribute ${name} of <${element.name}> has no effect.`;
    report(element, "warning", message + suggest(name, known));
  }
  if (element.text) {
    const start = oneLine(element.text).slice(0, 30);
    report(element, "warning", `The text "${start}" in <${element.name}> has no effect.`);
  }
}

export function reportUnknownTag(element: Element, known: readonly string[], report: Report): void {
  const hint = suggest(element.name, known, "Tags here");
  report(element, "error", `The tag <${element.name}> is not known here.${hint}`);
}
