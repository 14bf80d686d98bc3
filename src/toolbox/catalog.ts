// The menu as a static page with a search box. It needs no server, and fetches nothing.
import { explain } from "../base/errors.ts";
import { replaceFile } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { escapeMarkup, quoteWord } from "../base/quote.ts";
import { SCRIPT, STYLE } from "./catalog_assets.ts";
import type { Report } from "./findings.ts";
import { type Form, spelled } from "./form.ts";
import { composeIcon, iconWidth, PICTURE_SIZE, picturesOf } from "./icons.ts";
import { isSection, type Section, type Toolbox, type ToolListing, toolsUnder } from "./toolbox.ts";

export interface CatalogSettings {
  readonly folder: string;
  /** The forms of the tools whose options are known, by name. */
  readonly forms: ReadonlyMap<string, Form>;
  readonly report: Report;
}

/** Writes `index.html` and `icons/`, and gives the number of tools. */
export function writeCatalog(toolbox: Toolbox, { folder, forms, report }: CatalogSettings): number {
  const menu = toolbox.menu();
  const cards = new Map<ToolListing, string>();
  try {
    Deno.mkdirSync(join(folder, "icons"), { recursive: true });
    for (const listing of toolsUnder(menu).keys()) {
      const { name, tool } = listing;
      const pictures = tool ? picturesOf(tool, toolbox.folders, report) : [];
      let icon = "";
      if (pictures.length) {
        Deno.writeTextFileSync(join(folder, "icons", `${name}.svg`), composeIcon(pictures));
        icon = `<img src="icons/${escapeMarkup(encodeURIComponent(name))}.svg" alt="" ` +
          `width="${iconWidth(pictures.length)}" height="${PICTURE_SIZE}">`;
      }
      cards.set(listing, card(listing, icon, forms.get(name)));
    }
    replaceFile(join(folder, "index.html"), page(childrenOf(menu, cards)));
  } catch (error) {
    throw explain(error, `Cannot write the catalogue to "${folder}"`);
  }
  return cards.size;
}

function childrenOf({ children }: Section, cards: ReadonlyMap<ToolListing, string>): string {
  return children.map((child) =>
    isSection(child)
      ? `<details class="section" open><summary>${escapeMarkup(child.label)}</summary>\n` +
        `<div class="children">\n${childrenOf(child, cards)}\n</div></details>`
      : cards.get(child)
  ).join("\n");
}

function card(
  { name, label, module, hindrance, tool }: ToolListing,
  icon: string,
  form?: Form,
): string {
  const shown = form?.asksAll ? form.fields.filter((it) => !it.isHidden && !it.isAdvanced) : [];
  const options = shown.map(({ key, label }) =>
    ` <abbr title="${escapeMarkup(label)}">${escapeMarkup(spelled(key))}</abbr>`
  );
  // A file's path is the author's own business, and has no place on a page.
  const reason = tool ? hindrance : "Its file cannot be read.";
  const usage = reason
    ? `<code>${escapeMarkup(name)}</code> <span>Unavailable. ${escapeMarkup(reason)}</span>`
    : `<code>toolbox run ${escapeMarkup(quoteWord(name))}${options.join("")}</code>`;
  return `<article class="tool${reason ? " unavailable" : ""}" data-name="${escapeMarkup(name)}" ` +
    `data-module="${escapeMarkup(module)}"><div class="icon">${icon}</div>` +
    `<div><h2>${escapeMarkup(label)}</h2><p>${usage}</p></div></article>`;
}

function page(tree: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sward toolbox</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>Sward toolbox</h1>
<input id="search" type="search" placeholder="Search the tools" aria-label="Search the tools" autofocus>
<label id="filter"><input id="available" type="checkbox"> Only available</label>
<output id="count"></output>
</header>
<main>
<p class="hint">In Sward, <code>toolbox NAME</code> opens a tool as a form.</p>
${tree}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}
