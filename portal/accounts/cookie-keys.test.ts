import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { cookieKeys } from "./cookie-keys.ts";

const SECRET = "ein Geheimnis für Kekse";

/** Sets a signed cookie, and answers with the one that it was sent if that is genuine. */
function signing(keys) {
  return serve(
    (ctx) => {
      ctx.body = ctx.cookies.get("name", { signed: true }) ?? "refused";
      if (ctx.query.name) ctx.cookies.set("name", ctx.query.name, { signed: true });
    },
    { keys },
  );
}

async function cookieFrom({ request }, name) {
  const { headers } = await request(`/?name=${name}`);
  return headers
    .getSetCookie()
    .map((each) => each.split(";")[0])
    .join("; ");
}

test("signatures are Koa's own, and any other is refused", async () => {
  const [ours, koas] = [await signing(cookieKeys(SECRET)), await signing([SECRET])];
  for (const name of "abcdefghij") expect(await cookieFrom(ours, name)).toBe(await cookieFrom(koas, name));

  const cookie = await cookieFrom(koas, "ada");
  expect(await ours.text("/", { cookie })).toBe("ada");
  const foreign = await cookieFrom(await signing(["another secret"]), "ada");
  for (const wrong of [
    cookie.replace("ada", "bob"),
    cookie.slice(0, -1),
    `${cookie.slice(0, -1)}é`,
    "name=ada",
    foreign,
  ])
    expect(await ours.text("/", { cookie: wrong }), wrong).toBe("refused");
});
