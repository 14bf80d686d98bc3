// All that is wrong with a toolbox, by file and line.
import { InterruptedError, SwardError } from "../base/errors.ts";
import { basename } from "../base/paths.ts";
import { suggest } from "../base/suggest.ts";
import type { Declaration } from "../interface/declaration.ts";
import { answerFindings } from "./answer_findings.ts";
import { FOLLOWED_VERSION } from "./attributes.ts";
import { type Finding, type Report, reportTo } from "./findings.ts";
import { picturesOf } from "./icons.ts";
import { breachesInLabel } from "./label_rules.ts";
import type { Tool } from "./qgm.ts";
import { formOfTool } from "./tool_form.ts";
import { type Toolbox, type ToolListing, toolsUnder } from "./toolbox.ts";

const MAX_OPTIONS = 3;

export async function checkToolbox(
  toolbox: Toolbox,
  declarationOf: (listing: ToolListing) => Promise<Declaration>,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const report = reportTo(findings);
  for (const entry of toolbox.menuEntries()) {
    if (toolbox.has(entry.name) || !entry.fitsVersion) continue;
    const hint = suggest(entry.name, toolbox.names());
    report(entry, "error", `There is no file ${entry.name}.qgm.${hint}`);
  }
  const inMenu = toolsUnder(toolbox.menu());
  for (const listing of toolbox.all()) {
    const { tool, hindrance } = listing;
    if (!tool) continue;
    checkRules(tool, toolbox, report);
    if (!inMenu.has(listing)) {
      report(tool, "note", `The tool is not in the menu for GRASS ${FOLLOWED_VERSION}.`);
      continue;
    }
    if (hindrance) {
      report(tool, "error", hindrance);
      continue;
    }
    try {
      const form = formOfTool(tool, await declarationOf(listing));
      findings.push(...form.findings);
      findings.push(...answerFindings(tool, form));
    } catch (error) {
      if (!(error instanceof SwardError) || error instanceof InterruptedError) throw error;
      report(tool, "error", error.message);
    }
  }
  return [...toolbox.findings, ...findings]
    .sort((a, b) => a.file < b.file ? -1 : a.file > b.file ? 1 : a.line - b.line);
}

/** The rules for new tools that need no command. */
function checkRules(tool: Tool, toolbox: Toolbox, report: Report): void {
  for (const breach of breachesInLabel(tool.label, tool.module)) report(tool, "warning", breach);
  const { length } = tool.items.filter((item) => !item.isHidden && !item.isAdvanced);
  if (length > MAX_OPTIONS) {
    const advice = `Keep to ${MAX_OPTIONS}: hide the others, or mark them advanced.`;
    report(tool, "warning", `The tool shows ${length} options. ${advice}`);
  }
  for (const item of tool.items.filter(({ tag }) => tag === "gdal" || tag === "ogr")) {
    report(item, "note", `<${item.tag}> offers the layers open in QGIS. Here it asks for a file.`);
  }
  const stem = basename(tool.module).replace(/\.(py|sh)$/, "");
  if (!tool.name.startsWith(stem)) report(tool, "note", `Start the file's name with ${stem}.`);
  if (picturesOf(tool, toolbox.folders, report).length === 0) {
    report(tool, "note", `The tool has no icon. Add ${tool.name}.1.svg or ${tool.name}.1.png.`);
  }
}
