import assert from "node:assert/strict";
import { encode } from "npm:fast-png@8.0.0";
import { retryAfterSeconds } from "../../../src/formats/wms/retry_after.ts";
import { scratch, shell } from "../../support/scratch.ts";

const REGION = "g.region n=43 s=40 w=10 e=15 res=1";

/** A server on loopback. `answer` gets the query, and how many requests came before. */
function serve(answer) {
  const queries = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const query = Object.fromEntries(new URL(request.url).searchParams);
    return answer(query, queries.push(query) - 1, request);
  });
  const url = `http://127.0.0.1:${server.addr.port}/wms`;
  return { url, queries, [Symbol.asyncDispose]: () => server.shutdown() };
}

/** Red is the longitude and green the latitude. Nothing is drawn east of 14 degrees. */
function draw({ VERSION, BBOX, WIDTH, HEIGHT }) {
  const [a, b, c, d] = BBOX.split(",").map(Number), [width, height] = [+WIDTH, +HEIGHT];
  const [west, south, east, north] = VERSION === "1.3.0" ? [b, a, d, c] : [a, b, c, d];
  const data = Array.from({ length: width * height }, (_, i) => {
    const x = west + (i % width + 0.5) * (east - west) / width;
    const y = north - (Math.floor(i / width) + 0.5) * (north - south) / height;
    return [x, y, 7, x > 14 ? 0 : 255];
  });
  return new Response(encode({ width, height, data: Uint8Array.from(data.flat()) }));
}

for (const version of ["1.1.1", "1.3.0"]) {
  Deno.test(`tiles of WMS ${version} land in their places, after a failure that passes`, async () => {
    using gis = await scratch(REGION, { latLong: true });
    await using server = serve((query, before) =>
      before === 0 ? new Response("busy", { status: 503 }) : draw(query)
    );
    await gis.exec(
      `r.in.wms mapserver='${server.url}?map=a&request=GetCapabilities' layers='a b',c output=m ` +
        `wms_version=${version} maxcols=2 maxrows=2`,
    );
    assert.deepEqual(await gis.rows("m.red"), Array(3).fill([10, 11, 12, 13, null]));
    assert.deepEqual((await gis.rows("m.green")).map(([first]) => first), [42, 41, 40]);
    assert.deepEqual((await gis.rows("m.blue"))[0], [7, 7, 7, 7, null]);
    assert.equal(server.queries.length, 1 + 6);
    const { map, request, LAYERS, [version === "1.3.0" ? "CRS" : "SRS"]: crs } = server.queries[0];
    assert.deepEqual([map, request, LAYERS, crs], ["a", undefined, "a b,c", "EPSG:4326"]);
  });
}

Deno.test("the server's own words are shown, and a failure in one tile leaves no map", async () => {
  using gis = await scratch(REGION, { latLong: true });
  await using server = serve((query, before) =>
    before < 2 ? draw(query) : new Response(
      `<?xml version="1.0"?><ServiceExceptionReport><ServiceException code="LayerNotDefined">
        No layer &lt;a&gt; here</ServiceException></ServiceExceptionReport>`,
    )
  );
  await gis.refuses(
    `r.in.wms url=${server.url} layers=a output=m maxrows=1`,
    /refused the request: No layer <a> here$/,
  );
});

Deno.test("a server that stays silent is given up on after three tries", async () => {
  using gis = await scratch();
  const silence = Promise.withResolvers();
  await using server = serve(() => silence.promise);
  try {
    await gis.refuses(`r.in.wms -c url=${server.url} timeout=0.02`, /failed 3 times.*timeout=/);
  } finally {
    silence.resolve(new Response());
  }
});

Deno.test("a password is sent to the server, and not kept", async () => {
  using gis = await scratch();
  await using server = serve((_, __, { headers }) =>
    headers.get("Authorization") === `Basic ${btoa("me:sesame")}`
      ? new Response("<Capabilities/>")
      : new Response("<html><body>Who are you?</body></html>", { status: 401 })
  );
  const line = `r.in.wms -c url=${server.url}`;
  await gis.refuses(line, /HTTP 401.*Who are you\?.*password=/s);
  await gis.exec(`${line} username=me password=sesame capfile_output=a.xml`);
  assert.equal(Deno.readTextFileSync(gis.file("a.xml")), "<Capabilities/>");
  await gis.exec(`r.in.wms -c url=${server.url.replace("//", "//me:sesame@")}`);
  await gis.refuses(`${line} username=me password=sesame srs=none`, /whole number/);
  const journal = Deno.readTextFileSync(`${gis.path}/.sward/journal.jsonl`);
  assert.match(journal, /password=hidden/);
  assert.doesNotMatch(journal, /sesame/);
});

Deno.test("r.in.onearth says that its service has closed", async () => {
  using gis = await scratch();
  await gis.refuses("r.in.onearth -l output=a tmband=Red", /has closed.*r\.in\.wms/s);
});

Deno.test("a busy server is asked again whatever it says, unless it asks for a long wait", async () => {
  using gis = await scratch();
  const body = "<ServiceExceptionReport><ServiceException>Busy</ServiceException>";
  const busy = (status, wait) => new Response(body, { status, headers: { "Retry-After": wait } });
  await using server = serve((_, before) =>
    [busy(503, "soon"), busy(429, "1"), new Response("<Capabilities/>"), busy(503, "3600")][before]
  );
  await gis.exec(`r.in.wms -c url=${server.url}`);
  assert.match(gis.messages(), /again: HTTP 503.*Busy.*again in 1 s: HTTP 429/s);
  await gis.refuses(`r.in.wms -c url=${server.url}`, /wait of 3600 s.*Busy/);
});

Deno.test("Retry-After is seconds, or a date by the server's clock", () => {
  const Date = "Sun, 06 Nov 1994 08:49:37 GMT";
  const waits = [
    "7",
    "Sun, 06 Nov 1994 08:50:07 GMT",
    "Sunday, 06-Nov-94 08:50:07 GMT",
    "Sun Nov  6 08:50:07 1994",
    "Sun, 06 Nov 1994 08:00:00 GMT",
    "-5",
  ].map((wait) => retryAfterSeconds(new Headers({ Date, "Retry-After": wait })));
  assert.deepEqual(waits, [7, 30, 30, 30, 0, undefined]);
});

Deno.test("an authority that SSL_CERT_FILE or SSL_CERT_DIR names is trusted", async () => {
  using gis = await scratch();
  const { code, stderr } = await shell(
    gis,
    `make="openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1"
    $make -keyout authority.key -out authority.pem -subj /CN=tests
    $make -keyout key -out cert -subj /CN=127.0.0.1 -CA authority.pem -CAkey authority.key \\
      -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE`,
  );
  assert.equal(code, 0, stderr);
  const { folder } = gis;
  const [cert, key] = ["cert", "key"].map((name) => Deno.readTextFileSync(gis.file(name)));
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, cert, key, onListen() {} },
    () => new Response("<Capabilities/>"),
  );
  const line = `r.in.wms -c url=https://127.0.0.1:${server.addr.port}/`;
  await gis.refuses(line, /authority that is not known.*SSL_CERT_FILE/);
  const places = { SSL_CERT_FILE: `${folder}/authority.pem`, SSL_CERT_DIR: `/none:${folder}` };
  for (const [name, value] of Object.entries(places)) {
    using cleanup = new DisposableStack();
    cleanup.adopt(
      Deno.env.get(name),
      (old) => old ? Deno.env.set(name, old) : Deno.env.delete(name),
    );
    Deno.env.set(name, value);
    await gis.exec(`${line} capfile_output=${name}`);
    assert.equal(Deno.readTextFileSync(gis.file(name)), "<Capabilities/>");
  }
});
