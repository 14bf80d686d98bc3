import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";

const SCRIPTS = [
  "echo a   'b  c' \"d  e\" f\\ g # comment",
  "echo one \\\n  two; echo a#b && echo ''x",
  'A="1  2"; B=${A}x; echo $A "$A" $B \'$A\' "\\$A" $UNSET_NAME. $',
  "A=1\ncat <<EOF\n$A \\$A 'q' \"r\" \\n\nEOF\ncat <<'END'\n$A\nEND",
  "cat <<-EOF | cat\n\ttabbed\n\tEOF\necho after",
  "echo a > f; echo b >> f; cat < f | cat - f",
  "echo a &&\n\n echo b |\n cat",
  "echo -n a; echo -e 'b\\tc'",
  "export A='x y'; B=z sh -c 'echo \"$A$B\"'; C=1; sh -c 'echo \"[$C]\"'",
  "echo b > f; echo a >> f; cat f | sort | head -1",
  "sh -c 'echo out; echo err >&2' 2>&1; sh -c 'echo hidden >&2' 2>/dev/null",
];

Deno.test("a session file prints what bash prints", async () => {
  using gis = await scratch();
  for (const script of SCRIPTS) {
    const bash = await new Deno.Command("bash", { args: ["-c", script], cwd: gis.folder }).output();
    assert.equal(await gis.read(script), new TextDecoder().decode(bash.stdout), script);
  }
});

Deno.test("other shell syntax is refused before anything runs, with the way out", async () => {
  using gis = await scratch();
  for (
    const line of [
      "for i in 1; do echo; done",
      "echo $(date)",
      'echo "`date`"',
      "echo a || echo b",
      "echo a &",
      "echo ${A:-b}",
    ]
  ) {
    await gis.refuses(`r.mapcalc "m = 1"\n${line}`, /do not support .* --exec bash/);
  }
  await gis.refuses("r.mapcalc m = sqrt(2)", /Put an expression in quotes/);
  await gis.refuses("cat *.txt", /do not match files/);
  await gis.refuses("echo 'open", /A ' is not closed/);
  await gis.refuses("g.regoin -p", /no command "g.regoin". Did you mean "g.region"/);
});

Deno.test("cd moves the session's files, and not the process", async () => {
  using gis = await scratch();
  const before = Deno.cwd();
  Deno.mkdirSync(gis.file("sub dir"));
  await gis.exec("cd 'sub dir'; echo 'm = 4' > e.txt; r.mapcalc file=e.txt");
  assert.deepEqual([
    await gis.rows("m"),
    Deno.readTextFileSync(gis.file("sub dir/e.txt")),
    Deno.cwd(),
  ], [[[4]], "m = 4\n", before]);
});

Deno.test("a command that fails leaves the file that > names as it was", async () => {
  using gis = await scratch("echo good > out.txt");
  await gis.refuses("g.region n=-1 -p > out.txt", /north/);
});

Deno.test("GRASS's variables set the region, the mask, overwriting and quiet", async () => {
  using gis = await scratch(
    'g.region n=1 e=2 res=1; r.mapcalc "m = col(); east = col() > 1"; g.region e=3 save=wide',
  );
  await gis.exec(
    'GRASS_REGION="proj:0;zone:0;north:1;south:0;east:4;west:0;cols:4;rows:1" r.mapcalc "a = 1"',
  );
  await gis.exec('WIND_OVERRIDE=wide g.region e=5; WIND_OVERRIDE=wide r.mapcalc "b = 1"');
  const colsOf = async (name) => (await gis.readRaster(name, { ownGrid: true })).grid.cols;
  assert.deepEqual([
    await colsOf("a"),
    await colsOf("b"),
    (await gis.run("g.region", { flags: "p" })).cols,
  ], [4, 5, 2]);
  gis.messages();
  await gis.exec(
    'export GRASS_OVERWRITE=1 GRASS_VERBOSE=0; GRASS_MASK=east r.mapcalc "a = m + rand(0, 1)"',
  );
  assert.deepEqual([await gis.rows("a"), gis.messages()], [[[null, 2]], ""]);
});

Deno.test("help lists the commands, shows one, and searches", async () => {
  using gis = await scratch();
  assert.match(await gis.read("help"), /Raster +r\./);
  assert.match(await gis.read("help v.to.rast"), /label_column[^]*Examples:/);
  assert.match(await gis.read("help slice"), /r3\.to\.rast +Slices/);
});
