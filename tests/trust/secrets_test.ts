import assert from "node:assert/strict";
import { encode } from "npm:fast-png@8.0.0";
import { hideInMessage, hideInWord } from "../../src/base/secrets.ts";
import { hideInTyped } from "../../src/interface/secrets.ts";
import { Registry } from "../../src/session/registry.ts";
import { scratch } from "../support/scratch.ts";
import { inTerminal, KEYS, terminalTest } from "../support/terminal.ts";

const REGION = "g.region n=43 s=40 w=10 e=15 res=1";
const WMS = "r.in.wms -b layers=a output=m --o --v";

/** A map server and proxy on loopback. At /echo it fails, and quotes the request. */
function serve() {
  const requests = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const login = request.headers.get("authorization");
    const seen = { login: login && atob(login.slice(6)), key: searchParams.get("apikey") };
    requests.push(seen);
    if (pathname === "/echo") {
      const text = `No ${seen.key} for ${seen.login} at ${request.url} Authorization: ${login}`;
      return new Response(text, { status: 503 });
    }
    const [width, height] = ["WIDTH", "HEIGHT"].map((name) => +searchParams.get(name));
    return new Response(
      encode({ width, height, data: new Uint8Array(width * height * 4).fill(255) }),
    );
  });
  const host = `127.0.0.1:${server.addr.port}`;
  return { host, requests, [Symbol.asyncDispose]: () => server.shutdown() };
}

function assertNoneKept(path) {
  for (const { name, isDirectory } of Deno.readDirSync(path)) {
    if (isDirectory) assertNoneKept(`${path}/${name}`);
    // A history breaks long lines.
    else {
      const text = Deno.readTextFileSync(`${path}/${name}`).replaceAll("\\\n", "");
      assert.doesNotMatch(text, /SESAME/, `${path}/${name}`);
    }
  }
}

Deno.test("secrets are hidden in every kind of address and setting", () => {
  for (
    const word of [
      "url=http://me:SESAME@host/wms",
      "url=http://me@work:SESAME@host:8080/wms?mail=a@b",
      "url=https://SESAME@host/wms",
      "url=me:SESAME@host/wms",
      "url=http://host/wms?map=a&Access_Token=SESAME&b=1&key=SESAME",
      "url=PASSWORD=SESAME",
      "proxy=me:SESAME@host:3128",
      "proxy_user_pw=SESAME",
      "urlparams=TIME=2020&api-key=SESAME",
      "input=/vsicurl/https://host/a.tif?sv=1&sig=SESAME",
      "input=PG:dbname=a password=SESAME user=me",
      "input=MSSQL:server=a;UID=me;PWD=SESAME;database=b",
      "input=MySQL:a,user=me,password=SESAME,port=1",
      "input=OCI:me/SESAME@db",
      "input=postgresql://me:SESAME@host/db",
      "database=host=a password=SESAME",
      "each=U=http://a/?key=SESAME,http://me:SESAME@b/",
      "gdal_config=AWS_SECRET_ACCESS_KEY=SESAME,AWS_REGION=a,GDAL_HTTP_USERPWD=SESAME",
      "gdal_doo=HEADERS=YES,API_KEY=SESAME",
      "title=From http://me:SESAME@host/a today",
    ]
  ) assert.equal(hideInWord(word), word.replaceAll("SESAME", "hidden"));
  assert.equal(hideInWord("url=http://me:a/b@c@host/"), "url=http://me:hidden@host/");
  assert.equal(hideInWord("url=http://me:a@b@host/"), "url=http://me:hidden@host/");
  assert.equal(hideInWord("input=PG:password='a b' user=c"), "input=PG:password=hidden user=c");
});

Deno.test("ordinary text stays as it is", async () => {
  const words = [
    "where=key=5",
    "where=password='a' and link='http://a/?key=5'",
    "expression=token = a@b ? key : 2",
    "key=cat",
    "value=http://a/?token=1",
    "url=http://host:8080/wms?map=a@b&TIME=12:00",
    "input=GPKG:a.gpkg:key",
    "gdal_config=GDAL_HTTP_AUTH=BASIC,AWS_NO_SIGN_REQUEST=YES",
    "input=WMS:http://host/?mail=a@b",
    "color=0:0:255",
  ];
  for (const word of words) assert.equal(hideInWord(word), word);
  const script = `KEY=cat; W="password='a'" # it's so
    v.extract a out=b wh="password='a'" && v.db.connect a key=$KEY
    r.mapcalc token=1; echo secret=2 | r.mapcalc file=-
    db.execute input=- <<'END'\nupdate t set\npassword='it\nEND\n`;
  assert.equal(await hideInTyped(script, new Registry()), script);
  const message = "password= is required. Check username= and password=.";
  assert.equal(hideInMessage(message, ["ss"]), message);
});

Deno.test("typed lines lose their secrets, however the options are spelt", async () => {
  for (
    const line of [
      "r.in.wms http://me:SESAME@host pa=SESAME pasword=SESAME --password=SESAME pup=SESAME",
      "r.in.wsm urlp=key=SESAME password= SESAME",
      "r.in.gdal a gdal_c=AZURE_SAS=SESAME gdal_dooo=KEY=SESAME",
      "export PGPASSWORD=SESAME; curl http://me:SESAME@host # password=SESAME",
      "A=SESAME; B=$A; Q=key=SESAME; r.in.wms password=$B urlparams=$Q",
    ]
  ) assert.equal(await hideInTyped(line, new Registry()), line.replaceAll("SESAME", "hidden"));
  assert.equal(
    await hideInTyped("r.in.wms \\\n pa='a b", new Registry()),
    "r.in.wms \\\n pa=hidden",
  );
  assert.equal(
    await hideInTyped('r.in.wms "url=http://$H/?a=1&key=SESAME"', new Registry()),
    `r.in.wms url=http://"$H"'/?a=1&key=hidden'`,
  );
});

Deno.test("no secret is kept or said, whether a command succeeds, fails or is refused", async () => {
  using gis = await scratch(REGION, { latLong: true });
  await using server = serve();
  const { host } = server;
  await gis.exec(`${WMS} 'url=http://me:SESAME@${host}/?apikey=SESAME' proxy=me:SESAME@${host}`);
  await gis.exec(`${WMS} url=http://${host}/ user=me pass=SESAME urlp=token=SESAME`);
  for (
    const line of [
      `${WMS} url=http://${host}/echo user=me pass='SESAME 1' urlparams=apikey=SESAME%2F2`,
      `${WMS} url=http://me:SESAME@${host}/ username=me`,
      `${WMS} url=http://${host}/ pasword=SESAME --password=SESAME p=SESAME password= SESAME`,
      "r.in.wms PASSWORD=SESAME",
      "v.in.ogr 'PG:dbname=a password=SESAME' output=v",
      "r.in.gdal a.tif output=a gdal_config=GS_SECRET_ACCESS_KEY=SESAME AWS_SESSION_TOKEN=SESAME",
    ]
  ) await gis.refuses(line, /^(?![^]*(SESAME|bWU6))/);
  assert.doesNotMatch(gis.messages(), /SESAME/);
  await gis.exec("g.history output=replay.gis");
  assertNoneKept(gis.folder);
});

Deno.test("a hidden secret is never sent, and comes from the environment", async () => {
  using gis = await scratch(REGION, { latLong: true });
  await using server = serve();
  const line = `${WMS} url=http://${server.host}/?apikey=hidden username=me password=hidden`;
  await gis.refuses(line, /set SWARD_SECRET_APIKEY and SWARD_SECRET_PASSWORD\.$/);
  assert.deepEqual(server.requests, []);
  await gis.exec(`SWARD_SECRET_APIKEY=SESAME1 SWARD_SECRET_PASSWORD=SESAME2 ${line}`);
  assert.deepEqual(server.requests, [{ login: "me:SESAME2", key: "SESAME1" }]);
  assertNoneKept(gis.folder);
});

Deno.test("a batch's script is journalled without the secrets in it or in its variables", async () => {
  using gis = await scratch(REGION, { latLong: true });
  await using server = serve();
  await gis.exec(`export P=SESAME1
    echo 'r.in.wms -b http://${server.host}/?apikey=SESAME2 layers=$L out=$L user=me pa=$P' |
    g.batch input=- each=L=a outputs='$L.red'`);
  assert.deepEqual(server.requests, [{ login: "me:SESAME1", key: "SESAME2" }]);
  assertNoneKept(gis.folder);
});

Deno.test("a failed batch says no secret, and only its owner can read its plan", async () => {
  using gis = await scratch(REGION, { latLong: true });
  await using server = serve();
  const run = gis.exec(`echo 'r.in.wms -c url=$U' |
    g.batch input=- retries=0 'each=U=http://${server.host}/echo?apikey=SESAME'`);
  await assert.rejects(
    run,
    ({ message }) => /apikey=hidden/.test(message) && !/SESAME/.test(message),
  );
  const { name } = [...Deno.readDirSync(`${gis.path}/.sward/batch`)].find((it) => it.isDirectory);
  const plan = `${gis.path}/.sward/batch/${name}/plan.json`;
  assert.equal(Deno.statSync(plan).mode & 0o77, 0);
  Deno.removeSync(plan);
  assertNoneKept(gis.folder);
});

Deno.test("secrets in the journal of an earlier release are not shown", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc a=1; r.mapcalc b=1`);
  const path = `${gis.path}/.sward/${
    [...Deno.readDirSync(`${gis.path}/.sward`)].find((it) => it.name.startsWith("journal")).name
  }`;
  const [a, b] = Deno.readTextFileSync(path).trim().split("\n").slice(-2).map((it) =>
    JSON.parse(it)
  );
  const wms = { command: "r.in.wms", arguments: ["url=http://a/?key=SESAME", "proxy=b:SESAME@c"] };
  const entries = [
    { ...a, ...wms },
    { ...a, ...wms, outcome: "failed", error: "Bad key SESAME", writes: [] },
    { ...b, command: "g.batch", input: { text: "export P=SESAME; r.in.wms pass=$P\n" } },
  ];
  Deno.writeTextFileSync(path, entries.map((it) => `${JSON.stringify(it)}\n`).join(""));
  await gis.exec("g.history format=json > list; g.history output=replay");
  for (const name of ["list", "replay"]) {
    assert.match(Deno.readTextFileSync(gis.file(name)), /^(?![^]*SESAME)[^]*key=hidden/);
  }
});

terminalTest(
  "the REPL's history file has no secret, and the session still recalls it",
  async () => {
    using gis = await scratch();
    gis.release();
    await using terminal = inTerminal([gis.path], gis.folder);
    await terminal.expect(/ > $/);
    await terminal.type(`r.in.wms pasword=SESAME${KEYS.enter}`);
    await terminal.expect(/no option pasword=[^]* > $/);
    await terminal.type(KEYS.up);
    await terminal.expect(/pasword=SESAME/);
    assert.equal(
      Deno.readTextFileSync(gis.file("state/sward/history")),
      "r.in.wms pasword=hidden\n",
    );
  },
);
