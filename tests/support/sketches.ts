const TYPES = { P: "point", L: "line", B: "boundary", C: "centroid" };

/** Writes a vector from texts such as `L 0 0,1 1:5/6`: a kind, vertices, and categories in layer 1. */
export function sketch(gis, name, ...texts) {
  const features = texts.map((text) => {
    const [vertices, labels] = text.slice(2).split(":");
    const points = vertices.split(",").map((it) => it.split(" ").map(Number));
    const [x, y, z] = points[0].map((_, axis) => points.map((it) => it[axis]));
    const categories = labels?.split("/").map((it) => [1, Number(it)]) ?? [];
    return { type: TYPES[text[0]], x, y, ...z && { z }, categories };
  });
  return gis.writeVector(name, features, { overwrite: true });
}

/** A vector's features as such texts, with the categories of all layers. */
export async function sketchOf(gis, name) {
  return (await Array.fromAsync(gis.features(name))).map(({ type, x, y, z, categories }) => {
    const vertices = Array.from(x, (it, i) => [it, y[i], ...z ? [z[i]] : []].join(" "));
    const labels = categories.map(([, category]) => category).join("/");
    return `${type[0].toUpperCase()} ${vertices}${labels && `:${labels}`}`;
  });
}
