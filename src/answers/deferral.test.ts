import { expect, test } from "vitest";
import { SCRIPT, word } from "../../test/fragments.ts";
import { serveHandler } from "../../test/site.ts";
import Slots from "../../test/views/slots.marko";

const pageWith = (part) =>
  serveHandler((ctx) =>
    ctx.view(Slots, { names: ["part"], as: "ul" }, { fragments: [part], expose: ["word"] }),
  );
const LOAD = { "HX-Request": "true", "Waymark-Target": "id=part&slot=ul" };

test("a lazy fragment is left out of its page, and loaded by a request of its own", async () => {
  const part = word("part", "Here", { lazy: true });
  const { text } = await pageWith(part);
  expect(await text("/?a=1")).toMatch(
    /^<ul id="part" aria-busy="true" data-way-load="\/\?a=1" data-way-seen>Waiting<li hidden><noscript>/,
  );
  expect(part.load).not.toHaveBeenCalled();
  expect(await text("/?a=1", LOAD)).toBe(
    '<hx-partial hx-target="#part" hx-swap="innerHTML">Here</hx-partial>',
  );
});

test("it comes at once where no second request could get it", async () => {
  const { text, request } = await pageWith(word("part", "Here", { lazy: true }));
  const whole = '<ul id="part">Here</ul>';
  expect(await text("/?waymark-in-order=1")).toBe(whole);
  expect(await (await request("/", { method: "POST" })).text()).toBe(whole);
  expect(await text("/", { Accept: "application/json" })).toBe('{"word":"Here"}');
});

test("a lazy loader that fails leaves a note in its slot, and is reported", async () => {
  const { text, errors } = await pageWith(
    word("part", () => Promise.reject(new Error("down")), { lazy: true }),
  );
  expect(await text("/", LOAD)).toMatch(/innerHTML"><li><p class="way-fragment-error"/);
  expect(errors.map(({ message }) => message)).toEqual(["down"]);
});

test.each([
  ["a boosted link", { "HX-Request": "true", "HX-Boosted": "true" }],
  ["a Turbo visit", { "X-Turbo-Request-Id": "1" }],
])("a slow fragment does not hold back %s, and its loader is stopped", async (_, headers) => {
  const stopped = Promise.withResolvers();
  const never = ({ signal }) => new Promise(() => signal.addEventListener("abort", stopped.resolve));
  const { text, errors } = await pageWith(word("part", never));
  expect(await text("/", { ...headers, ...SCRIPT })).toBe(
    '<ul id="part" aria-busy="true" data-way-load="/">Waiting</ul>',
  );
  await stopped.promise;
  expect(errors).toEqual([]);
});

test.each([
  ["a client without the browser script", { "HX-Request": "true", "HX-Boosted": "true" }],
  ["a link that has switched this off", { "X-Turbo-Request-Id": "1", "Waymark-Wait": "true", ...SCRIPT }],
  ["Back", { "HX-History-Restore-Request": "true", "HX-Boosted": "true", ...SCRIPT }],
])("%s waits for it", async (_, headers) => {
  const slow = () => new Promise((resolve) => setTimeout(resolve, 150, "Here"));
  const { text } = await pageWith(word("part", slow));
  expect(await text("/", headers)).toBe('<ul id="part">Here</ul>');
});

test("a page that has the status of an error still gets its fragments", async () => {
  const { request } = await serveHandler((ctx) => {
    ctx.status = 404;
    return ctx.view(Slots, { names: ["part"] }, { fragments: [word("part", "Here", { lazy: true })] });
  });
  const [page, part] = await Promise.all([request("/"), request("/", { headers: LOAD })]);
  expect([page.status, part.status, await part.text()]).toEqual([404, 200, expect.stringContaining("Here")]);
});

test("a HEAD for a lazy fragment runs no loader", async () => {
  const part = word("part", "Here", { lazy: true });
  const { request } = await pageWith(part);
  expect((await request("/", { method: "HEAD", headers: LOAD })).status).toBe(200);
  expect(part.load).not.toHaveBeenCalled();
});

test("a slot is not left for later if a request for its id would get another fragment", async () => {
  const fragments = [
    word("more", "More", { target: "part", swap: "append" }),
    word("part", "All", { lazy: true }),
  ];
  const { text } = await serveHandler((ctx) => ctx.view(Slots, { names: ["part"] }, { fragments }));
  expect(await text("/", { "HX-Request": "true" })).toBe('<div id="part">All</div>');
});
