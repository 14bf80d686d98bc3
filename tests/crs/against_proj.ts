// Compares Sward with native PROJ on random pairs of EPSG systems, at a point in both areas of use.
//     deno run -A tests/crs/against_proj.ts [PAIRS [SEED]]
import { DatabaseSync } from "node:sqlite";
import { Route } from "../../src/crs/route.ts";
import { System } from "../../src/crs/system.ts";
import { PROJ_DATABASE } from "../../src/gdal/runtime.ts";
import { startGdal } from "../../src/gdal/start.ts";
import { dice } from "../trust/seeded.ts";

const SYSTEMS = `
  SELECT c.code, e.west_lon AS west, e.east_lon AS east, e.south_lat AS south, e.north_lat AS north
  FROM crs_view c JOIN usage u ON (u.object_table_name, u.object_auth_name, u.object_code) =
    (c.table_name, c.auth_name, c.code)
  JOIN extent e ON (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code)
  WHERE c.auth_name = 'EPSG' AND NOT c.deprecated AND c.type IN ('projected', 'geographic 2D')
    AND e.west_lon < e.east_lon ORDER BY c.code`;

function native(program, args, input = "") {
  const script = `printf '%s\\n' "$0" | ${program} "$@"`;
  const { stdout } = new Deno.Command("sh", { args: ["-c", script, input, ...args] }).outputSync();
  return new TextDecoder().decode(stdout).trim();
}

/** For each pair that both PROJs know: the gap in metres, and what Sward said. */
export function* trials(count, seed) {
  using gdal = startGdal();
  using database = new DatabaseSync(":memory:");
  database.deserialize(gdal.readMemory(PROJ_DATABASE));
  const systems = database.prepare(SYSTEMS).all(), { pick, below } = dice(seed);
  const random = () => below(1e6) / 1e6;
  for (let done = 0; done < count;) {
    const one = pick(systems);
    const lon = one.west + random() * (one.east - one.west);
    const lat = one.south + random() * (one.north - one.south);
    const other = pick(
      systems.filter((it) => lon > it.west && lon < it.east && lat > it.south && lat < it.north),
    );
    const [from, to] = [one, other].map(({ code }) => `EPSG:${code}`);
    const convert = (a, b, point) =>
      native("gdaltransform", ["-output_xy", "-s_srs", a, "-t_srs", b], point.join(" ")).split(" ")
        .map(Number);
    const start = convert("EPSG:4326", from, [lon, lat]);
    const wanted = start.length === 2 ? convert(from, to, start) : [];
    if (wanted.length !== 2 || !wanted.every(Number.isFinite)) continue;
    done++;
    const route = new Route(gdal, from, to), warnings = [];
    const [x, y] = start.map((value) => Float64Array.of(value));
    route.move(x, y);
    const history = route.report({ warn: (text) => warnings.push(text), detail() {} });
    const { toDegrees } = new System(gdal, to);
    const [a, b] = [toDegrees.point(x[0], y[0]), toDegrees.point(...wanted)];
    const metres = 111_320 * Math.hypot((a[0] - b[0]) * Math.cos(lat * Math.PI / 180), a[1] - b[1]);
    yield { from, to, lon, lat, metres, warnings, operation: history[0] };
  }
}

if (import.meta.main) {
  const [count = 300, seed = 1] = Deno.args.map(Number);
  for (const trial of trials(count, seed)) console.log(JSON.stringify(trial));
}
