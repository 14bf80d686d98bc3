// The style and the script of the catalogue page.

export const STYLE = `
:root {
  color-scheme: light dark;
  --text: light-dark(#1f2a23, #e3e9e4);
  --faint: light-dark(#5b675f, #a2aea6);
  --paper: light-dark(#fcfcf9, #181c19);
  --rule: light-dark(#dde2db, #333b35);
  --accent: light-dark(#2c6e3f, #8fd0a0);
  --side: max(1rem, 50vw - 30rem);
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; font: 16px/1.4 system-ui, sans-serif; color: var(--text); background: var(--paper); }
header {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; align-items: center;
  gap: .5rem 1rem; padding: .75rem var(--side);
  background: var(--paper); border-bottom: 1px solid var(--rule);
}
h1 { margin: 0; font-size: 1.25rem; color: var(--accent); }
#search {
  flex: 1 1 14rem; padding: .4rem .6rem; font: inherit;
  border: 1px solid var(--faint); border-radius: .4rem;
}
#count, #filter, .hint { color: var(--faint); font-size: .875rem; }
main { padding: 0 var(--side) 3rem; }
summary { padding: .5rem 0; font-weight: 600; cursor: pointer; overflow-wrap: anywhere; }
main > .section > summary { font-size: 1.15rem; color: var(--accent); }
.children { margin-left: .3rem; padding-left: min(1rem, 2vw); border-left: 1px solid var(--rule); }
.tool { display: flex; align-items: center; gap: .25rem 1rem; padding: .4rem 0; }
.icon { flex: 0 0 188px; }
.icon img { display: block; }
.tool h2 { margin: 0; font-size: 1rem; font-weight: 400; overflow-wrap: anywhere; }
.tool p { margin: 0; font-size: .85rem; color: var(--faint); overflow-wrap: anywhere; }
.unavailable h2 { color: var(--faint); }
.unavailable img { filter: grayscale(1); opacity: .55; }
@media (max-width: 36rem) { .tool { display: block; } }
`;

export const SCRIPT = `
const [search, available, count, filter] =
  ["search", "available", "count", "filter"].map((id) => document.getElementById(id));
const sections = [...document.querySelectorAll(".section")];
const tools = [...document.querySelectorAll(".tool")].map((card) => {
  const around = sections.filter((it) => it.contains(card)).map((it) => it.firstChild.textContent);
  const { name, module } = card.dataset;
  const text = [name, module, card.querySelector("h2").textContent, ...around].join(" ");
  return { card, name, text: text.toLowerCase() };
});
const countOf = (some) => new Set(some.map((tool) => tool.name)).size;

function show() {
  const words = search.value.toLowerCase().split(/\\s+/).filter(Boolean);
  for (const { card, text } of tools) {
    card.hidden = !words.every((word) => text.includes(word)) ||
      (available.checked && card.classList.contains("unavailable"));
  }
  for (const section of sections) {
    section.hidden = !section.querySelector(".tool:not([hidden])");
    if (words.length) section.open = true;
  }
  count.value = countOf(tools.filter(({ card }) => !card.hidden)) + " of " + countOf(tools) + " tools";
}

filter.hidden = !document.querySelector(".unavailable");
search.value = new URLSearchParams(location.search).get("q") ?? "";
search.oninput = available.onchange = show;
show();
`;
