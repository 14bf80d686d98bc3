// When output, memory, stack or addresses run out, Sward says so in a line or two.
import assert from "node:assert/strict";
import { defineCommand } from "../../mod.ts";
import { exists, listFolder } from "../../src/base/files.ts";
import { PERMISSIONS } from "../../src/session/self_command.ts";
import { scratch, shell } from "../support/scratch.ts";

/** Its cells as text are several times what a pipe holds. */
const LARGE = 'g.region n=400 s=0 w=0 e=400 res=1; r.mapcalc "a = 1000 * row() + col()"';

for (
  const [how, words] of Object.entries({
    "a session file": "--exec job.gis",
    "lines on standard input": "< job.gis",
  })
) {
  Deno.test(`${how}, cut short by a closed pipe, fails and names the line`, async () => {
    using gis = await scratch(LARGE);
    gis.release();
    Deno.writeTextFileSync(gis.file("job.gis"), "r.mapcalc b=1\nr.stats -1 a\nr.mapcalc c=1\n");
    const { code, stdout, stderr } = await shell(
      gis,
      `set -o pipefail; sward "$MAPSET" ${words} | head -1`,
    );
    assert.deepEqual([code, stdout], [1, "1001\n"]);
    assert.match(stderr, /^ERROR: \S+:2: Standard output was closed.*\n$/);
    assert.deepEqual(listFolder(`${gis.path}/cellhd`), ["a", "b"]);
  });
}

Deno.test("a script whose messages nobody reads runs to its end", async () => {
  using gis = await scratch();
  gis.release();
  Deno.writeTextFileSync(gis.file("job.gis"), "cat > /dev/null; g.message hello; r.mapcalc b=1");
  // The script's input ends only after the reader of its messages has gone.
  const { stdout } = await shell(
    gis,
    `mkfifo gate; sward "$MAPSET" --exec job.gis 2>&1 < gate | { exec <&-; : > gate; }
    echo \${PIPESTATUS[0]}`,
  );
  assert.deepEqual([stdout, exists(`${gis.path}/cellhd/b`)], ["0\n", true]);
});

const descend = (depth) => descend(depth + 1) + 1;

for (
  const [what, exhaust, message] of [
    ["the stack", () => descend(0), /^Out of stack, which is 1 MB.* Split it/],
    ["an array", () => new Float64Array(2 ** 46), /^Out of memory with \d+ MB.* smaller region/],
    ["a text", () => "x".repeat(2 ** 30), /^Out of memory with \d+ MB.* smaller region/],
  ]
) {
  Deno.test(`a command that outgrows ${what} changes nothing, and names the way out`, async () => {
    using gis = await scratch();
    gis.define(defineCommand({
      name: "t.greedy",
      summary: "Asks for too much.",
      options: {},
      async run(_, context) {
        await context.run("r.mapcalc", { expression: "half = 1" });
        return exhaust();
      },
    }));
    await gis.refuses("t.greedy", message);
  });
}

Deno.test("a full heap ends in one line, with no stack trace or abort", async () => {
  using gis = await scratch(
    'g.region n=1000 s=0 w=0 e=1000 res=1; r.mapcalc "a = 1000 * row() + col()"',
  );
  gis.release();
  const { code, stderr } = await shell(
    gis,
    'sward "$MAPSET" --exec r.to.vect a output=v type=area',
    {
      DENO_V8_FLAGS: "--max-old-space-size=64",
    },
  );
  assert.match(stderr, /^ERROR: Out of memory.* heap of 64 MB.*max-old-space-size.*\n$/);
  assert.deepEqual([code, listFolder(`${gis.path}/vector`), exists(`${gis.path}/.gislock`)], [
    1,
    [],
    false,
  ]);
});

Deno.test("a machine that is about to run out ends even SQL with the size and the way out", async () => {
  using gis = await scratch();
  gis.release();
  // Every thread is told that the process fills a machine of 1,000 MB.
  Deno.writeTextFileSync(
    gis.file("small.js"),
    `const usage = Deno.memoryUsage;
    Deno.memoryUsage = () => ({ ...usage(), rss: 990 * 2 ** 20 });
    Deno.systemMemoryInfo = () => ({ total: 1000 * 2 ** 20, available: 2 ** 20, swapFree: 0 });
    globalThis.Worker = class extends Worker {
      constructor(url, options) {
        Deno.writeTextFileSync("worker.js", 'import "./small.js"; import "' + url + '";');
        super(import.meta.resolve("./worker.js"), options);
      }
    };`,
  );
  const sql = "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x FROM c) SELECT max(x) FROM c";
  const { code, stderr } = await shell(
    gis,
    `ulimit -t 60; exec sward "$MAPSET" --exec db.select sql="${sql}"`,
    {
      SWARD_PERMISSIONS: `${PERMISSIONS.join(" ")} --preload ./small.js`,
    },
  );
  assert.match(stderr, /^ERROR: Out of memory.* 990 MB .*smaller region.* Nothing was changed.\n$/);
  assert.deepEqual([code === 0, exists(`${gis.path}/.gislock`)], [false, false]);
});

// Other systems do not enforce this limit.
const ON_LINUX = { ignore: Deno.build.os !== "linux" };
const GIGABYTE = 2 ** 20;

Deno.test(
  "under a soft limit on addresses Sward starts, and so do its workers and commands",
  ON_LINUX,
  async () => {
    using gis = await scratch("g.region n=3000 s=0 w=0 e=3000 res=1");
    gis.release();
    const { stdout, stderr } = await shell(
      gis,
      `ulimit -S -v ${4 * GIGABYTE}
    sward "$MAPSET" --exec bash -c 'r.mapcalc "a = 2" nprocs=2 && r.stats -c a'`,
    );
    assert.equal(stdout, "2 9000000\n", stderr);
  },
);

Deno.test(
  "under a hard limit on addresses the launcher says why Deno cannot start",
  ON_LINUX,
  async () => {
    using gis = await scratch();
    const { code, stderr } = await shell(gis, `ulimit -v ${16 * GIGABYTE}; sward --version`);
    assert.equal(code, 1);
    assert.match(stderr, /^ERROR: .*ulimit -v of 16384 MB.*\nRaise the limit.*\n$/);
    const [, advised] = /\(ulimit -v (\d+)/.exec(stderr);
    gis.release();
    const retried = await shell(
      gis,
      `ulimit -v ${advised}; sward "$MAPSET" --exec db.select -c sql="SELECT 6 * 7"`,
    );
    assert.equal(retried.stdout, "42\n", retried.stderr);
  },
);
