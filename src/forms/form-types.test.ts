import { expect, onTestFinished, test } from "vitest";
import { typeCheck, writeProject } from "../../test/type-check.ts";

const app = `
import { anyone, createRouter, form } from "koa-waymark";
import * as z from "zod";

const person = form(z.object({ age: z.string().transform(Number), phones: z.array(z.object({ number: z.string() })) }));

const router = createRouter().post("save", "/people/:id", anyone, async (ctx) => {
  const sent = await person.read(ctx);
  // @ts-expect-error -- only a valid form has values
  sent.values.age;
  if (sent.valid) sent.values.age satisfies number;
  sent.reject("phones[0].number", "Wrong");
  // @ts-expect-error -- no such field
  sent.reject("phones[0].numbr", "Wrong");
  sent.draft.age satisfies string | null | undefined;
  person.filled(sent.draft);
  person.filled({ age: "7" });
  // @ts-expect-error -- a form is filled with the schema's input
  person.filled({ age: 7 });
});

declare module "koa-waymark" {
  interface Register { routes: typeof router }
}
`;

test("values, field names and a form's route are typed", async () => {
  const { folder, remove } = writeProject({
    "app.ts": app,
    "right.marko": '<way-form to="save" params={ id: 7 }/>',
    "wrong-name.marko": '<way-form to="sav" params={ id: 7 }/>',
    "no-params.marko": '<way-form to="save"/>',
  });
  onTestFinished(remove);
  const failed = (await typeCheck(folder)).match(/[\w-]+\.\w+(?=:\d+:\d+ - error)/g);
  expect(new Set(failed)).toEqual(new Set(["wrong-name.marko", "no-params.marko"]));
}, 240_000);
