import { type } from "arktype";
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
