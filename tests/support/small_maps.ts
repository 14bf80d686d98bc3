/** `i` is -1 0 1 2 / 0 * 4 6 / 1 4 7 10, `f` and `d` are a third of it, and `z` is * 2 3 5 in each row. */
export const SMALL_MAPS = `
g.region n=3 s=0 w=0 e=4 t=3 b=0 res=1 res3=1
r.mapcalc "i = if(col() == 2 && row() == 2, null(), col() * row() - 2)"
r.mapcalc "f = float(i) / 3; d = i / 3.; z = if(col() == 1, null(), if(col() == 4, 5, col()))"
`;

export async function linesOf(gis, line) {
  return (await gis.read(line)).split("\n").slice(0, -1);
}

export async function jsonOf(gis, line) {
  return JSON.parse(await gis.read(line));
}
