// The rules for a tool's label, which keep a menu short and even.

const VERBS = new Set(
  `add aggregate allow analyse analyze apply assign build calculate change check classify clean clip
  combine compute connect convert copy count create cut define delete derive detect display dissolve
  draw drop edit estimate execute export extract fill filter find generate give identify import
  interpolate join link list load make manage measure merge modify move output overlay paint patch
  perform prepare print produce provide query rasterise rasterize read rebuild reclass reclassify
  recode register remove rename replace report reproject resample rescale return run sample save
  select set show simplify smooth sort split take transform turn update upload use vectorise
  vectorize write`.split(/\s+/),
);

const ACRONYMS = `ASCII BMP CRS CSV DBF DEM DTM DXF EPSG GDAL GIF GIS GML GPS GPX JPEG JSON KML NDVI
  OGR PCA PDF PNG PPM RGB SQL SRTM SVG TIFF URL UTM VTK WFS WKT WMS XML XYZ`.split(/\s+/);

const PADDING =
  /\b(allows?|enables?|lets you|permits?|provides?|(is |be )?used to|in order to|simply|please|this (tool|module|command))\b/i;

const NEEDLESS_NOUN = new RegExp(
  String.raw`\b(?:raster|vector|volume|map|${ACRONYMS.join("|")})((?: (?:map|layer|file)s?\b)+)` +
    "(?! algebra| calculator)",
  "i",
);

/** What to change in the label of a tool that runs `module`. */
export function breachesInLabel(label: string, module: string): string[] {
  const words = label.match(/[\p{L}\d]+(?:[._]\p{L}+)*/gu) ?? [];
  const [first = ""] = words;
  const verb = [first.replace(/s$/i, ""), first.replace(/es$/i, ""), first.replace(/ies$/i, "y")]
    .find((stem) => stem !== first && VERBS.has(stem.toLowerCase()));
  const noun = NEEDLESS_NOUN.exec(label)?.[1].trim();
  const article = /(?:^An?|(?<=\s)an?)(?=\s)/.exec(label)?.[0];
  const padding = PADDING.exec(label)?.[0];
  const direction = /\.(in\.|import)/.test(module)
    ? "Import"
    : /\.(out\.|export)/.test(module) && "Export";
  const acronyms = words.filter((it) => ACRONYMS.includes(it.toUpperCase()) && /\p{Ll}/u.test(it));
  return [
    verb && `Avoid the third person in the label: write "${verb}", not "${first}".`,
    noun && `Leave the needless "${noun}" out of the label.`,
    /\bGRASS\b/.test(label) && `Leave the needless "GRASS" out of the label.`,
    article && `Leave the article "${article}" out of the label.`,
    padding && `Leave the padding "${padding}" out of the label.`,
    direction && /\bconver(ts?|sion|ting)\b/i.test(label) &&
    `Write "${direction}" in the label. "Convert" is for changes within a project.`,
    ...acronyms.map((it) => `Write the acronym "${it}" in upper case: ${it.toUpperCase()}.`),
  ].filter((message): message is string => Boolean(message));
}
