import assert from "node:assert/strict";
import { BLACK, BLUE, drawingBoard, extentOf, GREEN, isInked, RED, WHITE } from "./pictures.ts";

/** The words in the picture, as a terminal with half blocks gets them, each with its cell. */
async function wordsIn(gis, lines) {
  await gis.exec("export SWARD_GRAPHICS=blocks COLUMNS=200 LINES=52; d.mon wx0");
  const screen = await gis.read(lines);
  // deno-lint-ignore no-control-regex
  return screen.replace(/\x1b\[[\d;]*m/g, "").split("\n").flatMap((line, row) =>
    Array.from(line.matchAll(/[^▀]+/g), (found) => ({ text: found[0], row, col: found.index }))
  );
}
const textsIn = async (gis, lines) => (await wordsIn(gis, lines)).map(({ text }) => text);

Deno.test("d.grid draws sharp lines at multiples of the size from the origin", async () => {
  using gis = await drawingBoard();
  const linesOf = async (options) => {
    const { where } = await gis.draw(`d.grid -bt color=black ${options}`);
    return [
      where(isInked, [0, 3, 100, 4]).map(([x]) => x),
      where(isInked, [3, 0, 4, 100]).map(([, y]) => y),
    ];
  };
  assert.deepEqual(await linesOf("size=4"), [[0, 40, 80], [20, 60]]);
  assert.deepEqual(await linesOf("size=4 origin=101,-1"), [[10, 50, 90], [30, 70]]);
  assert.deepEqual(await linesOf("size=4 direction=east-west"), [[], [20, 60]]);
  assert.deepEqual(await linesOf("-a size=4"), [[20, 60], [0, 40, 80]]);
  const { at } = await gis.draw("d.grid -ct 4 color=red border_color=blue");
  assert.deepEqual([at(43, 60), at(50, 60), at(50, 0), at(99, 50)], [RED, WHITE, BLUE, BLUE]);
});

Deno.test("d.grid labels each line on it, and fewer when they are close", async () => {
  using gis = await drawingBoard("g.region w=1000 e=1100 s=500 n=600 res=10");
  // The region takes the columns 50 to 149 and the rows 0 to 49, so only northings have a margin.
  assert.deepEqual(await wordsIn(gis, "d.grid 40"), [
    { text: "600", row: 0, col: 151 },
    { text: "560", row: 20, col: 151 },
    { text: "520", row: 40, col: 151 },
    { text: "1040", row: 49, col: 89 },
    { text: "1080", row: 49, col: 129 },
  ]);
  const eastings = (await textsIn(gis, "d.grid 5")).filter((text) => text.length === 4);
  assert.deepEqual(eastings, [1, 2, 3, 4, 5, 6, 7, 8, 9].map((tens) => `10${tens}0`));
});

Deno.test("d.grid thins lines that would merge, and refuses a size that is none", async () => {
  using gis = await drawingBoard();
  await gis.draw("d.grid 1e-9");
  assert.match(gis.messages(), /lines would merge/);
  await gis.refuses("d.grid size=-1", /positive distance/);
  await gis.refuses("d.grid -g 1", /no projection/);
});

Deno.test("d.grid labels degrees, across the 180th meridian too", async () => {
  using gis = await drawingBoard("g.region w=178 e=182 s=-2 n=2 res=1", { latLong: true });
  assert.deepEqual(
    await textsIn(gis, "d.grid 1:30"),
    ["1°30′N", "0°", "1°30′S", "178°30′E", "180°", "178°30′W"],
  );
});

Deno.test("d.grid -g and -w cross where PROJ puts the meridian and the parallel", async () => {
  using gis = await drawingBoard("g.region w=579800 e=580300 s=4871900 n=4872400 res=5");
  const write = (name, text) => Deno.writeTextFileSync(`${gis.path}/${name}`, text);
  write("WIND", Deno.readTextFileSync(`${gis.path}/WIND`).replace(/^proj: +0/, "proj: 99"));
  write("PROJ_INFO", "name: UTM\ndatum: nad27\nproj: utm\nellps: clark66\nzone: 13\n");
  const dot = async (flag) => {
    const { where } = await gis.draw(`d.grid ${flag} -dbt 1 color=black`);
    return where((color) => color === BLACK);
  };
  // gdaltransform puts 104W 44N at 580176.57 4872142.71, and from WGS 84 at 580222.97 4872147.90.
  const pixels = [await dot("-g"), await dot("-w")].map(extentOf);
  const centres = pixels.map((
    [left, top, right, bottom],
  ) => [(left + right) / 2, (top + bottom) / 2]);
  assert.deepEqual(centres, [[75, 51], [84, 50]]);
});

Deno.test("a list has each category's colour and label, in order", async () => {
  using gis = await drawingBoard();
  Deno.writeTextFileSync(`${gis.path}/cats/quarters`, "# 3 categories\n\n\n0 0 0 0\n1:a\n3:c\n");
  const swatches = async (options) => {
    const { at } = await gis.draw(`d.legend quarters at=10,70,10,30 ${options}`);
    return [35, 55, 75].map((y) => at(20, y));
  };
  assert.deepEqual(await swatches(""), [RED, GREEN, BLUE]);
  assert.deepEqual(await swatches("-f"), [BLUE, GREEN, RED]);
  assert.deepEqual(await swatches("use=2,3,1"), [GREEN, BLUE, RED]);
  const texts = (options) => textsIn(gis, `d.legend quarters ${options}`);
  assert.deepEqual(await texts("title=Kinds"), ["Kinds", "1) a", "2", "3) c"]);
  assert.deepEqual(await texts("-n -c"), ["a", "c"]);
  assert.deepEqual(await texts("-v thin=2"), ["1", "3"]);
  assert.deepEqual(await texts("lines=1"), ["1) a", "1 of 3 categories"]);
});

Deno.test("a scale runs upwards or to the right through the map's colours", async () => {
  using gis = await drawingBoard(`r.mapcalc "real = (col() - 1) * 100.0"`);
  gis.color("real", ["0:0 100:100"]);
  const upright = await gis.draw("d.legend -c real at=0,100,10,30");
  assert.deepEqual([upright.at(20, 10), upright.at(20, 89)], ["595959", "0a0a0a"]);
  const level = await gis.draw("d.legend -c real at=10,30,0,100");
  assert.deepEqual([level.at(10, 80), level.at(89, 80)], ["0a0a0a", "595959"]);
  const texts = (options) => textsIn(gis, `d.legend real ${options}`);
  assert.deepEqual(await texts(""), ["100", "75", "50", "25", "0"]);
  assert.deepEqual(await texts("label_step=40 units=m"), ["80 m", "40 m", "0 m"]);
  assert.deepEqual(await texts("range=0,0.02 labelnum=3"), ["0.020", "0.010", "0.000"]);
  assert.deepEqual(await texts("-l range=1,100 label_step=1"), ["100", "10", "1"]);
  await gis.refuses("d.legend -l real", /-l needs values above 0/);
  await gis.refuses("d.legend real label_values=101", /outside the legend's range/);
  await gis.refuses("d.legend real label_step=0", /label_step= must be above 0/);
});

Deno.test("a legend's histogram has bars only where the region has values", async () => {
  using gis = await drawingBoard(`r.mapcalc "real = if(row() == 1 && col() == 1, 0.0, 1.0)"`);
  const { where } = await gis.draw("d.legend -cd real at=10,90,60,70");
  const bar = (top, bottom) => where(isInked, [0, top, 60, bottom]).length;
  assert.equal(bar(14, 86), 0);
  assert.ok(Math.abs(bar(0, 14) / bar(86, 100) - 3) < 0.2);
});

Deno.test("a legend with no place of its own lies wholly in the picture", async () => {
  using gis = await drawingBoard(`g.region res=2; r.mapcalc "many = row() * 5 + col()"`);
  const { where } = await gis.draw("d.legend -b many title=Many", 720, 480);
  const [left, top, right, bottom] = extentOf(where(isInked));
  assert.ok(left > 0 && top > 0 && right < 719 && bottom < 479, `${[left, top, right, bottom]}`);
});

Deno.test("legends cope with one value, two billion values, none, and a volume", async () => {
  using gis = await drawingBoard(
    `r.mapcalc "one = 2.5; wide = (col() - 1) * 2000000000; none = null()"
     g.region t=2 b=0 res3=5 tbres=1; r3.mapcalc "cube = depth() * 40"`,
  );
  assert.deepEqual(await textsIn(gis, "d.legend one"), ["2.5"]);
  assert.deepEqual(await textsIn(gis, "d.legend wide labelnum=2"), ["2000000000", "0"]);
  assert.deepEqual(await textsIn(gis, "d.legend -d raster_3d=cube labelnum=2"), ["80", "40"]);
  await gis.refuses("d.legend none", /only nulls/);
});

Deno.test("a label cannot send commands to the terminal", async () => {
  using gis = await drawingBoard();
  const attributes = { name: "a\x1b]0;title\x07\n山" };
  await gis.writeVector("town", [{ type: "point", x: [2], y: [5], attributes }]);
  assert.deepEqual(await textsIn(gis, "d.vect town attribute_column=name"), ["a]0;title ?"]);
});
