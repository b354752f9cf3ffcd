// What `waymark dev` gives to whom, and what a client cannot do to it.
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildApp, startDev, WAYMARK } from "../dev-app.ts";
import { waymark } from "../command-line.ts";
import { PATIENTLY } from "./stage.ts";

const timeout = 300_000;
const SECRET = "made-up-secret";
const fixture = (name) => readFileSync(`test/fixtures/dev/${name}`, "utf8");
const configWith = (plugin, more = "") =>
  fixture("vite.config.ts").replace("plugins: [", `${more} plugins: [${plugin}, `);

/** Unlike `fetch`, this leaves the path as it is spelt. */
async function read({ url }, path, headers = {}) {
  const [response] = await once(get(url, { path, headers }), "response");
  const body = Buffer.concat(await response.toArray()).toString();
  const decoded = body.replace(/(?<=base64,)[\w+/=]+/g, (text) => Buffer.from(text, "base64").toString());
  return { status: response.statusCode, body: decoded };
}

async function socketPortOf(server) {
  return Number(/hmrPort = (\d+)/.exec((await read(server, "/@vite/client")).body)[1]);
}

function accepts(host, port) {
  const socket = connect(port, host);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

const PRIVATE = {
  settings: `KEY=${SECRET}`,
  "dev.js": `KEY="${SECRET}"`,
  "data/app.db": `SQLite format 3\0${SECRET}`,
  "data/store.json": JSON.stringify({ key: SECRET }),
  "data/scan.png": SECRET,
  "data/key.txt": SECRET,
  "keys.ts": `export const key = "${SECRET}";`,
  "seed.ts": `export { default } from "./data/store.json"; // ${SECRET}`,
  "views/mail.marko": `<p>${SECRET}</p>`,
  "routes/help/+handler.ts": `export const POST = () => new Response("${SECRET}");`,
};

const NEEDED = {
  "vite.config.ts": configWith(
    `{
      name: "own",
      resolveId: (id) => (id === "virtual:plain" ? id : /virtual:(marked|added)$/.test(id) ? "\\0" + id.replace("\\0", "") : undefined),
      load: (id) => (/virtual:(plain|marked|added)$/.test(id) ? "export default 1" : undefined),
      transformIndexHtml: () => [{ tag: "script", attrs: { type: "module", src: "/@id/__x00__virtual:added" } }],
    }`,
    `server: { fs: { strict: false, allow: [".."] } },`,
  ),
  "views/home.marko": `client import "./home.ts";
<html><head/><body><img src="./über uns.png"></body></html>`,
  "views/home.ts": `import "virtual:plain"; import "virtual:marked"; import "./home.css";
new Worker(new URL("./worker.ts", import.meta.url));
console.log(new URL("./drawn.png", import.meta.url), () => import("./later.json"));`,
  "views/home.css": "body { background: url(./paper.png) }",
  "views/worker.ts": 'import "./later.json";',
  "views/later.json": "{}",
  "views/über uns.png": "image",
  "views/drawn.png": "image",
  "views/mailed.png": "image",
  "views/paper.png": "image",
  "public/robots.txt": "robots",
  "server.ts":
    `import "./views/mailed.png"; import "./keys.ts"; import "./data/store.json"; import "./data/key.txt?raw";\n${fixture("server.ts")}`.replace(
      '.get("members"',
      '.get("scan", "/data/scan.png", staff, (ctx) => void (ctx.body = "scan"))$&',
    ),
};

test("waymark dev serves what the pages need, and no other file", { timeout }, async () => {
  const { cwd, server } = await startDev(WAYMARK, { ...PRIVATE, ...NEEDED });

  const urls = new Set(["/", "/help", "/robots.txt", "/views/mailed.png"]);
  for (const url of urls) {
    const { status, body } = await read(server, url);
    expect(status, url).toBe(200);
    if (/\/(deps|@vite)\//.test(url)) continue;
    const code = body.replace(/\/\/# sourceMappingURL.*/s, "");
    for (const [, next] of code.matchAll(
      /(?:src=|import ?\(?|from |URL\((?:\/\*.*?\*\/)? ?|url\(\\?)"?(\/\w[^"\\)>]+|\/[@.][^"]+)/g,
    ))
      urls.add(encodeURI(decodeURI(next)));
  }
  for (const name of [
    "%C3%BCber",
    "drawn",
    "paper",
    "worker",
    "later",
    ":plain",
    ":marked",
    ":added",
    "/deps/",
  ])
    expect([...urls].join("\n")).toContain(name);

  const others = [
    "/@id/__x00__virtual:waymark/file-routes",
    "/@id/@marko/run/router",
    "/__marko-run__router.js",
  ];
  for (const path of others) expect((await read(server, path)).status, path).toBe(404);
  const names = [...Object.keys(PRIVATE), "views/mail.client-entry.marko", "views/mail.server-entry.marko"];
  const paths = names.flatMap((name) => [
    `/${name}`,
    `//${name}`,
    `/%${name.charCodeAt(0).toString(16)}${name.slice(1)}`,
    `/@fs${cwd}/${name}`,
    `${cwd}/${name}`,
    `/@id/${cwd}/${name}`,
    `/@id/${name}`,
    `/.vite/deps/../../${name}`,
    `/.vite/deps/%2e%2e%2f..%2f${name}`,
    `/views/home.ts?/../../${name}`,
    `/views/home.ts%3F/../../${name}`,
    `/views/home.ts?%2F..%2F..%2F${name}`,
    `/${name}/../views/home.ts`,
    `/${name}%3F/../views/home.ts`,
  ]);
  for (const path of paths) {
    const asks = ["", "?raw", "?import&raw??", "?import&inline", ".map"].flatMap((end) =>
      ["script", "document"].map(async (dest) => {
        const { body } = await read(server, path + end, { "Sec-Fetch-Dest": dest });
        expect(body, path + end).not.toContain(SECRET);
      }),
    );
    await Promise.all(asks);
  }
  expect(server.output()).not.toMatch(/allow list|error/i);
  // A file does not stand in the way of the route that guards it.
  expect(await read(server, "/data/scan.png")).toEqual(await read(server, "/members"));
});

// Other systems have only one loopback address.
test.runIf(process.platform === "linux")(
  "the socket for edits listens where the app does",
  { timeout },
  async () => {
    const metrics = 'new Koa().listen(0, "127.0.0.3");\nconst server =';
    const source = fixture("server.ts").replace("const server =", metrics);
    const { cwd, server } = await startDev(WAYMARK, { "server.ts": source });
    const port = await socketPortOf(server);
    const where = () => Promise.all([1, 2, 3].map((n) => accepts(`127.0.0.${n}`, port)));
    expect(await where()).toEqual([true, false, false]);

    writeFileSync(join(cwd, "server.ts"), source.replace('"127.0.0.1"', '"127.0.0.2"'));
    const moved = { url: server.url.replace("127.0.0.1", "127.0.0.2") };
    await expect.poll(() => socketPortOf(moved).catch(String), PATIENTLY).toBe(port);
    expect(await where()).toEqual([false, true, false]);
  },
);

const UPGRADE = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n";
const KEY = "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Protocol: vite-hmr\r\n";
const head = (line, more = "") => `${line} HTTP/1.1\r\nHost: localhost\r\n${more}\r\n`;
const REQUESTS = [
  "",
  "GET /@vite/cl",
  "\x16\x03\x01 no HTTP\r\n\r\n",
  "GET / HTTP/1.0\r\n\r\n",
  ...[
    "/",
    "/page",
    "/help",
    "/@vite/client",
    "/large.bin",
    "/%",
    "/%00",
    "/\xff",
    "//[",
    "*",
    "http://[/",
  ].flatMap((path) => [head(`GET ${path}`), head(`GET ${path}`, UPGRADE + KEY)]),
  head("GET /", UPGRADE),
  head("GET /", UPGRADE + KEY) + "\xff".repeat(20),
  head("CONNECT localhost:1"),
  head("GET /large.bin", "Range: bytes=9-2\r\n"),
  head("GET /large.bin").repeat(3),
  head("GET /@vite/client", "Content-Length: 99\r\n") + "half",
  head("POST /help", "Content-Length: 99\r\n") + "half",
  head("POST /help", "Transfer-Encoding: chunked\r\n") + "no size\r\n",
  head("GET /", `Cookie: ${"x".repeat(20_000)}\r\n`),
];

test("waymark dev outlives clients that leave early or send nonsense", { timeout }, async () => {
  const { cwd, server } = await startDev(WAYMARK, {
    "vite.config.ts": `import { existsSync, writeFileSync } from "node:fs";\n${configWith(`{
      name: "held",
      async transform(_, id) {
        if (!id.endsWith("held.js")) return;
        writeFileSync("begun", "");
        while (!existsSync("left")) await new Promise((resolve) => setTimeout(resolve, 10));
      },
    }`)}`,
    "held.js": 'export default "held";',
    "public/large.bin": "x".repeat(4_000_000),
    "routes/help/+handler.ts":
      "export const POST = async ({ request }) => new Response(await request.text());",
  });
  const [, pid] = (await read(server, "/count")).body.split(" in ");
  const ports = [Number(new URL(server.url).port), await socketPortOf(server)];

  const leaving = get(`${server.url}/held.js`).on("error", () => {});
  await expect.poll(() => existsSync(join(cwd, "begun")), PATIENTLY).toBe(true);
  leaving.destroy();
  await read(server, "/runs");
  writeFileSync(join(cwd, "left"), "");
  expect((await read(server, "/held.js")).body).toContain('"held"');

  const send = async (port, text, leave, isAtOnce) => {
    const socket = connect(port, "127.0.0.1").on("error", () => {});
    await new Promise((resolve) => socket.write(text, "latin1", resolve));
    if (!isAtOnce)
      await new Promise((resolve) =>
        socket.setTimeout(100, resolve).on("readable", resolve).on("close", resolve),
      );
    socket[leave]();
  };
  for (const text of REQUESTS) {
    const ways = ["destroy", "resetAndDestroy"].flatMap((leave) => [
      [leave, true],
      [leave, false],
    ]);
    await Promise.all(ports.flatMap((port) => ways.map((way) => send(port, text, ...way))));
  }

  const [, token] = /wsToken = "(.*?)"/.exec((await read(server, "/@vite/client")).body);
  const socket = new WebSocket(`ws://127.0.0.1:${ports[1]}/?token=${token}`, "vite-hmr");
  const heard = [];
  socket.onmessage = ({ data }) => heard.push(JSON.parse(data).type);
  await once(socket, "open");
  socket.send("no JSON");
  for (const event of ["vite:invoke", "vite:invalidate"])
    socket.send(JSON.stringify({ type: "custom", event }));

  await read(server, "/");
  writeFileSync(join(cwd, "views/home.marko"), "<h1>Still here</h1>");
  await expect.poll(() => heard, PATIENTLY).toContain("full-reload");
  socket.close();
  await expect.poll(async () => (await read(server, "/")).body, PATIENTLY).toContain("Still here");
  expect((await read(server, "/count")).body).toBe(`2 in ${pid}`);
});

test(
  "an app without file routes hears nothing of them, and renders what its build does",
  { timeout },
  async () => {
    const { cwd, server } = await startDev(WAYMARK, {
      "vite.config.ts": fixture("vite.config.ts").replace('"routes"', '"pages"'),
      "server.ts": fixture("server.ts")
        .replace(", fileRoutes({ guards: anyone })", "")
        .replace(/.*"Help".*/, ""),
      "views/home.marko": "<page-steps page=1 pages=2/>",
      "views/tags/page-steps.marko": `<const/{ links, t }=$global/>
<const/{ page, pages }=input/>
<define/Step|{ to }|><a href=(to === page ? undefined : links.current({ page: to }))>\${t("to", { to }, "To {to}")}</a></define>
<if=(pages > 1)><for|n| from=1 to=pages><Step to=n/></for></if>`,
    });
    for (const _ of ["first", "again"]) expect((await read(server, "/")).body).toMatch(/\?page=2.*To 2/);
    await expect
      .poll(() => server.output().match(/"links" in views\/tags.*the browser does not get it/g))
      .toHaveLength(1);

    const said = [server.output(), await buildApp(cwd), (await waymark("check", { cwd })).err];
    expect(said.join("\n")).not.toMatch(/routes|pages/i);
  },
);
