// Lines and rings in degrees, cut to one turn round the world. Every segment goes the short way.
import type { Ring } from "./ring.ts";

export type Vertex = readonly [x: number, y: number, z: number];

/** A vertex of a path that has been unrolled: its easting is `x + 360 * turn`. */
interface Unrolled {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly turn: number;
}

/** In degrees: about a centimetre. */
const AT_POLE = 1e-7;

export function isAtPole(latitude: number): boolean {
  return Math.abs(latitude) > 90 - AT_POLE;
}

/** The stretches of a line on the strip from `west` to `west + 360`. */
export function cutLine(line: readonly Vertex[], west: number): Vertex[][] {
  const path = unroll(line.flatMap(([x, y, z], i): Vertex[] =>
    // A pole has every longitude, so a line reaches it and leaves it along meridians.
    isAtPole(y) && ![line[i - 1], line[i + 1]].some((next) => next && isAtPole(next[1]))
      ? [line[i - 1], line[i + 1]].flatMap((next) => next ? [[next[0], y, z] as const] : [])
      : [[x, y, z]]
  ));
  const stretches: Vertex[][] = [];
  let current: number | undefined;
  for (let i = 1; i < path.length; i++) {
    const turns = turnsUnder([path[i - 1], path[i]], west);
    const isEastward = eastingOf(path[i]) >= eastingOf(path[i - 1]);
    // A segment along the edge stays on the side that the line came from.
    for (
      const turn of turns.length ? isEastward ? turns : turns.reverse() : [current ?? path[i].turn]
    ) {
      const [start, end] = [path[i - 1], path[i]].map((vertex) => placed(vertex, turn));
      const inStrip = (vertex: Vertex): Vertex =>
        vertex[0] < west
          ? crossing(start, end, west)
          : vertex[0] > west + 360
          ? crossing(start, end, west + 360)
          : vertex;
      if (turn !== current) stretches.push([inStrip(start)]);
      stretches.at(-1)!.push(inStrip(end));
      current = turn;
    }
  }
  return stretches.length ? stretches : [[...line]];
}

/**
 * The rings on the strip whose insides, by the even-odd rule, are those of this one. `isClockwise`
 * tells which side that is, and so which pole a ring round the world holds.
 */
export function cutRing(ring: readonly Vertex[], isClockwise: boolean, west: number): Vertex[][] {
  const path = unrollRing(ring, isClockwise);
  if (path.length < 2) return [];
  const laps = path.at(-1)!.turn - path[0].turn;
  if (laps === 0) return turnsUnder(path, west).map((turn) => clip(path, turn, west));
  // Enough laps to cross the strip from side to side, and then back along the pole.
  const reach = 1 + Math.max(0, ...turnsUnder(path, west).map(Math.abs));
  const spiral = Array.from({ length: 2 * reach + 1 }, (_, i) => (i - reach) * laps)
    .flatMap((lap) => path.slice(1).map((it) => ({ ...it, turn: it.turn + lap })));
  const y = (laps > 0) === isClockwise ? -90 : 90;
  return [clip([...spiral, { ...spiral.at(-1)!, y }, { ...spiral[0], y }, spiral[0]], 0, west)];
}

export function verticesOf({ x, y, vertices, length }: Ring, z?: Float64Array): Vertex[] {
  return Array.from({ length }, (_, i) => [x[i], y[i], z?.[vertices[i]] ?? 0]);
}

function unroll(path: readonly Vertex[]): Unrolled[] {
  let turn = 0;
  return path.map(([x, y, z], i) => {
    if (i > 0) turn -= Math.round((x - path[i - 1][0]) / 360);
    return { x, y, z, turn };
  });
}

/** Where the ring meets a pole, it goes along that to the side that keeps its inside. */
function unrollRing(ring: readonly Vertex[], isClockwise: boolean): Unrolled[] {
  const start = ring.findIndex(([, y]) => !isAtPole(y));
  if (start < 0) return [];
  const path: Unrolled[] = [];
  let pole: Vertex | undefined;
  for (const vertex of [...ring.slice(start, -1), ...ring.slice(0, start + 1)]) {
    const [x, y, z] = vertex, last = path.at(-1) ?? { x, y, z, turn: 0 };
    if (isAtPole(y)) pole = vertex;
    else if (!pole) path.push({ x, y, z, turn: last.turn - Math.round((x - last.x) / 360) });
    else {
      const way = (pole[1] > 0) === isClockwise ? 1 : -1, onPole = { y: Math.sign(pole[1]) * 90 };
      const turn = last.turn + way * (Math.floor((way * (last.x - x) + AT_POLE) / 360) + 1);
      path.push({ ...last, ...onPole }, { x, z, turn, ...onPole }, { x, y, z, turn });
      pole = undefined;
    }
  }
  return path;
}

/** The turns on which the path reaches into the strip. */
function turnsUnder(path: readonly Unrolled[], west: number): number[] {
  const laps = path.map((vertex) => (eastingOf(vertex) - west) / 360);
  const first = Math.floor(laps.reduce((a, b) => Math.min(a, b)));
  const end = Math.ceil(laps.reduce((a, b) => Math.max(a, b)));
  return Array.from({ length: end - first }, (_, i) => first + i);
}

function eastingOf({ x, turn }: Unrolled): number {
  return x + 360 * turn;
}

/** Turns are counted first, so that a vertex on the strip keeps all its digits. */
function placed({ x, y, z, turn }: Unrolled, strip: number): Vertex {
  return [x + 360 * (turn - strip), y, z];
}

/** Sutherland and Hodgman's clipping. What it leaves along an edge runs both ways, and cancels. */
function clip(ring: readonly Unrolled[], turn: number, west: number): Vertex[] {
  const whole = ring.map((vertex) => placed(vertex, turn));
  return whole.flatMap((end, i) => {
    const start = whole[i - 1] ?? end;
    const edges = [west, west + 360].filter((edge) => (start[0] - edge) * (end[0] - edge) < 0);
    if (end[0] < start[0]) edges.reverse();
    const isIn = end[0] >= west && end[0] <= west + 360;
    return [...edges.map((edge) => crossing(start, end, edge)), ...isIn ? [end] : []];
  });
}

/** The same point whichever way the segment runs, so that neighbours share it. */
function crossing(one: Vertex, other: Vertex, x: number): Vertex {
  const [a, b] = one[0] < other[0] ? [one, other] : [other, one];
  const share = a[0] === b[0] ? 0 : (x - a[0]) / (b[0] - a[0]);
  return [x, a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])];
}
