import { type } from "arktype";
import { query } from "koa-waymark";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../../test/forms.ts";

test.each([
  ["Zod", z.object({ email: z.email(), password: z.string() })],
  ["Zod's string", z.object({ email: z.string().email(), password: z.string() })],
  ["Valibot", v.object({ email: v.pipe(v.string(), v.email()), password: v.string() })],
  ["ArkType", type({ email: "string.email", password: "string" })],
])("an email address loses the spaces around it, and other text does not, with %s", async (_, schema) => {
  const { send } = await serveForm(schema);
  expect((await send("email=+ada@example.org+&password=+secret+")).values).toEqual({
    email: "ada@example.org",
    password: " secret ",
  });
  expect((await send("email=ada+@example.org&password=x")).errors).toHaveProperty("email");
});

const minutes = v.pipe(v.string(), v.isoTime());
const seconds = v.pipe(v.string(), v.isoTimeSecond());

test.each([
  ["14:25", "14:25", v.union([minutes, seconds])],
  ["14:25", "14:25", v.union([seconds, minutes])],
  ["14:25", "14:25", z.union([z.iso.time({ precision: 0 }), z.iso.time({ precision: -1 })])],
  ["14:25", "14:25:00", seconds],
  ["14:25", "14:25:00", v.union([v.pipe(v.string(), v.uuid()), seconds])],
  ["2:25 pm", "14:25", v.union([minutes, seconds])],
  ["17 Dec 2026", "17 Dec 2026", z.union([z.iso.date(), z.string()])],
  ["17 Dec 2026", "2026-12-17", z.union([z.uuid(), z.iso.date()])],
])("text is spelled anew only if the schema refuses it: %s gives %s (%#)", async (typed, at, field) => {
  const s = "_zod" in field ? z : v;
  const schema = s.object({ at: s.optional(field), list: s.optional(s.array(field)) });
  const sent = new URLSearchParams({ at: typed, list: typed });
  expect((await (await serveForm(schema)).send(sent)).values).toEqual({ at, list: [at] });

  const listing = query(schema);
  await listing({ req: sent, querystring: `${sent}` }, async () => {});
  expect(listing.of({ req: sent })).toEqual({ at, list: [at] });
});
