/** Fits the region to a grid such as `1 2 / * 4`, of cells of 1, and stores it as `name`. */
export async function putGrid(gis, name, text, type = "DCELL") {
  const rows = text.split("/").map((row) => row.trim().split(" ").map(Number));
  await gis.exec(`g.region s=0 w=0 n=${rows.length} e=${rows[0].length} res=1`);
  const cells = (type === "CELL" ? Int32Array : Float64Array).from(rows.flat());
  await gis.writeRaster(name, cells, { overwrite: true });
}

/** The aggregates of numbers and nulls, by their definitions. */
export function directly(cells) {
  const values = cells.filter((value) => value !== null).sort((a, b) => a - b);
  const count = values.length, total = (term) => values.reduce((sum, it) => sum + term(it), 0);
  const average = total((it) => it) / count, groups = Map.groupBy(values, (it) => it);
  const quantile = (fraction) => {
    const rank = fraction * (count - 1), low = values[Math.floor(rank)];
    return low + rank % 1 * (values[Math.ceil(rank)] - low);
  };
  const results = {
    average,
    sum: total((it) => it),
    minimum: values[0],
    range: values.at(-1) - values[0],
    stddev: Math.sqrt(total((it) => (it - average) ** 2) / count),
    median: quantile(0.5),
    perc90: quantile(0.9),
    mode: [...groups.values()].sort((a, b) => b.length - a.length)[0]?.[0],
  };
  if (count === 0) { for (const method in results) results[method] = null; }
  return { ...results, count, diversity: groups.size };
}
