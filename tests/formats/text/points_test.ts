import assert from "node:assert/strict";
import { openVector } from "../../../src/store/vector/vector_map.ts";
import { scratch } from "../../support/scratch.ts";

const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (it) => it.charCodeAt(0)).buffer);
const latin = (text) => Uint8Array.from(text, (it) => it.charCodeAt(0));

function save(gis, content, name = "in.txt") {
  Deno.writeFileSync(
    gis.file(name),
    typeof content === "string" ? new TextEncoder().encode(content) : content,
  );
}

async function imported(gis, content, words = "") {
  save(gis, content);
  await gis.exec(`v.in.ascii in.txt output=p --overwrite ${words}`);
  return gis.look((store) => {
    const map = openVector(store, "p");
    const { x, y } = map.features();
    const table = map.findLink(1) && map.table(1);
    return {
      points: Array.from(x, (east, i) => [east, y[i]]),
      columns: table?.columns().map(({ name, type }) => `${name} ${type}`).join(", "),
      rows: table && [...table.select(["*"])],
    };
  });
}

async function exported(gis, words) {
  await gis.exec(`v.out.ascii ${words} output=out.txt --overwrite`);
  return Deno.readTextFileSync(gis.file("out.txt"));
}

Deno.test("a table gives the same map in each form in which people save it", async () => {
  using gis = await scratch();
  const clean = 'x,y,name,depth\n1,1,"a,b",2.5\n3,4,Zoë,7\n';
  const forms = {
    clean,
    "byte-order mark": `\ufeff${clean}`,
    "UTF-16": utf16(`\ufeff${clean}`),
    "UTF-16 without a mark": utf16(clean),
    "Windows-1252": latin(clean),
    "CR LF": clean.replaceAll("\n", "\r\n"),
    "CR, and no last line end": clean.trim().replaceAll("\n", "\r"),
    "Ctrl-Z": `${clean}\x1a`,
    "empty rows": `\n${clean.replaceAll("\n", "\n,,,\n \n")}`,
    "title": `Wells of 2024, north field\n\n${clean}`,
    "padded title": `Wells,,,\n${clean}`,
    "padding": ' x , y , name , depth\n 1 , 1 , "a,b" , 2.5 \n3 ,\u00a04, Zoë ,7\n',
    "all quoted": '"x","y","name","depth"\n"1","1","a,b","2.5"\n"3","4","Zoë","7"\n',
    "separator at the end": clean.replaceAll("\n", ",\n"),
    "semicolons": "x;y;name;depth\n1;1;a,b;2.5\n3;4;Zoë;7\n",
    "decimal commas": "x;y;name;depth\n1;1;a,b;2,5\n3;4;Zoë;7\n",
    "quoted decimal commas": clean.replace("2.5", '"2,5"'),
    "tabs": "x\ty\tname\tdepth\n1\t1\ta,b\t2,5\n3\t4\tZoë\t7\n",
    "blanks": "x  y  name  depth\n1  1  a,b   2.5\n3  4  Zoë   7\n",
    "Excel's sep line": "sep=;\nx;y;name;depth\n1;1;a,b;2,5\n3;4;Zoë;7\n",
  };
  for (const [form, content] of Object.entries(forms)) {
    assert.deepEqual(await imported(gis, content), {
      points: [[1, 1], [3, 4]],
      columns: "cat integer, x integer, y integer, name text, depth real",
      rows: [[1, 1, 1, "a,b", 2.5], [2, 3, 4, "Zoë", 7]],
    }, form);
  }
});

Deno.test("what is wrong or ambiguous is refused with its line and cause", async () => {
  using gis = await scratch();
  for (
    const [content, pattern, words = ""] of [
      ["x,y,n\n1,2,a\n\n3,oops,b\n", /Line 4 .*column 2 \(y\) holds "oops"/],
      ["1,oops,a\n3,4,b\n", /Line 1 .*"oops"/],
      ["NA,NA,a\n3,4,b\n", /Line 1 .*"NA"/],
      ["1,,a\nfoo,bar,c\n3,4,b\n", /Line 1 .*is empty/],
      ["1,2,a\n#N/A,4,b\n", /Line 2 .*"#N\/A"/],
      ["x,y,n\n1,2,a,b\n", /Line 2 .*4 fields, and the header has 3/],
      ["1|2|a\n3|4\n", /Line 2 .*2 fields, and the first row has 3/],
      ['1,2,"a\n3,4,b\n', /Line 1 .*quote is not closed/],
      ['1,2,"\n3,4,"\n', /Line 1 .*takes in line 2/],
      ["x;y\n1,250;3\n", /Line 2 .*1250 or 1.25.*decimal=/, "-i"],
      ["x;y;n\n1;2;1,250\n", /Line 2 .*1250 or 1.25/],
      ["x;y;n\n1,5;2;1.250\n", /Line 2 .*1.25 or 1250/],
      ["1|2|5|a\n1|2|5|b\n", /Line 2 .*category 5 is on line 1/, "cat=3"],
      ["1|2|2.5\n", /Line 1 .*"2.5".*type int/, "columns='x int, y int, n int'"],
      ["x,y,n\n", /no points/],
      ["", /no points/],
      ["PK\x03\x04\0\0", /spreadsheet or an archive/],
      ["L 3\n1 1\n2 2\nP 1\n1 1\n", /Line 4 .*vertex 3 of the 3/, "format=standard"],
      ["L 2000000000\n1 1\n", /Line 1 .*the file ends/, "format=standard"],
    ]
  ) {
    save(gis, content);
    await gis.refuses(`v.in.ascii in.txt output=p ${words}`, pattern);
  }
});

Deno.test("numbers are read by what the file shows of its decimal mark", async () => {
  using gis = await scratch();
  const last = async (content, words) =>
    (await imported(gis, content, words)).rows.map((row) => row.at(-1));
  assert.deepEqual(await last("x;y;n\n1;2;1,250\n1;2;0,5\n"), [1.25, 0.5]);
  assert.deepEqual(await last("x;y;n\n1;2;1,250\n", "decimal=comma"), [1.25]);
  assert.deepEqual(await last("x;y;n\n1;2;1,250\n", "decimal=point"), [1250]);
  assert.deepEqual(await last("x;y;n\n1;2;1.250,5\n1;2;2.000\n"), [1250.5, 2000]);
  assert.deepEqual(await last("1|2|1,5\n"), ["1,5"]);
  assert.deepEqual(await last("1;2;0;1.5\n1;2;0;2,5\n", "z=4"), [1.5, 2.5]);
  assert.deepEqual(await last("x,y,n\n1,2,NA\n1,2,3\n"), [null, 3]);
  assert.deepEqual(await last("x,y,zip\n1,2,01234\n"), ["01234"]);
  assert.deepEqual(await last("1|2|9007199254740993\n"), [9007199254740993n]);
  assert.deepEqual((await imported(gis, "1,5 200,5\n")).points, [[1.5, 200.5]]);
});

Deno.test("a header places the coordinates, and its names become safe in SQL", async () => {
  using gis = await scratch();
  const content = 'id,Lat,Lon,depth (m),cat,"a"");--",ID\n7,45,10,1,2,3,4\n';
  const { points, columns } = await imported(gis, content);
  assert.deepEqual(points, [[10, 45]]);
  assert.equal(columns.replaceAll(" integer", ""), "cat, id, Lat, Lon, depth_m, cat_2, a, ID_2");
  assert.deepEqual((await imported(gis, content, "x=2 y=3")).points, [[45, 10]]);
  assert.match(gis.messages(), /give x=3 y=2/);
});

Deno.test("every row that is left out is reported", async () => {
  using gis = await scratch();
  const { points } = await imported(gis, "Survey\nid,x,y\na,1,2\n#7,3,4\nb,?,5\nc,6,7\n", "-i");
  assert.deepEqual(points, [[1, 2], [6, 7]]);
  assert.match(
    gis.messages(),
    /Line 1 is left out as a title.*Line 5 .*1 row .* as comments.*1 broken row/s,
  );
});

Deno.test("a code page can be named, and a stray byte does not garble UTF-8", async () => {
  using gis = await scratch();
  assert.equal(
    (await imported(gis, latin("1|2|\xa3\xf3d\x9f\n"), "encoding=windows-1250")).rows[0][3],
    "Łódź",
  );
  assert.equal((await imported(gis, latin("1|2|\xc3\xa9\xc3\xa8 \xeb\n"))).rows[0][3], "éè ë");
});

Deno.test("quoted text of several lines survives a long file, and a round trip", async () => {
  using gis = await scratch();
  const note = (i) => `say "${i}",\n${"long ".repeat(30)}end`;
  const lines = Array.from(
    { length: 4000 },
    (_, i) => `${i},1,"${note(i).replaceAll('"', '""')}"\n`,
  );
  const notes = lines.map((_, i) => note(i));
  assert.deepEqual(
    (await imported(gis, `x,y,note\n${lines.join("")}`)).rows.map((row) => row[3]),
    notes,
  );
  const text = await exported(gis, "-c p columns=note separator=comma text=doublequote");
  assert.deepEqual((await imported(gis, text, "cat=3")).rows.map((row) => row[3]), notes);
});

Deno.test("well-known text has the areas that were chosen, with their holes", async () => {
  using gis = await scratch();
  const square = (a, b) => `B 5\n${a} ${a}\n${a} ${b}\n${b} ${b}\n${b} ${a}\n${a} ${a}\n`;
  save(gis, `${square(0, 9)}${square(3, 6)}C 1 1\n1 1\n1 10\nC 1 1\n4 4\n1 20\nP 1 1\n7 8\n1 30\n`);
  await gis.exec("v.in.ascii in.txt output=m format=standard");
  assert.equal(
    await exported(gis, "m format=wkt precision=0 cats=10"),
    "POLYGON((0 0, 0 9, 9 9, 9 0, 0 0), (3 3, 6 3, 6 6, 3 6, 3 3))\n",
  );
  assert.equal(await exported(gis, "m format=wkt precision=0 type=point"), "POINT(7 8)\n");
  await exported(gis, "m format=standard");
  assert.match(gis.messages(), /2 features with no category.*layer=-1/);
});
