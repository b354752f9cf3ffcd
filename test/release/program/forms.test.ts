import type { Fields, SubmitOptions } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { agentFor } from "./agents.ts";

async function join(fields: Fields = {}, options: SubmitOptions = { button: "button" }) {
  return (await agentFor().get("/club/join")).submit("#join", fields, options);
}

test("every field tag sends back the value that it was filled with", async () => {
  expect((await join({ photo: new File(["pixels"], "me.png") })).json()).toEqual({
    name: "Ada",
    age: 36,
    born: "1990-05-17T00:00:00.000Z",
    about: "</textarea>",
    plan: "year",
    seat: "sofa",
    genres: ["poems"],
    news: true,
    token: "t1",
    colour: "green",
    address: { city: "Ulm" },
    loans: [{ title: "Low Tide", weeks: 2 }],
    photo: "pixels",
  });
});

test("what the user enters is bound to the schema's types", async () => {
  const fields = {
    news: undefined,
    genres: ["crime", "poems"],
    "loans[1].title": "Dune Grass",
    "loans[1].weeks": "3",
  };
  expect((await join(fields)).json()).toMatchObject({
    news: false,
    genres: ["crime", "poems"],
    loans: [{ weeks: 2 }, { title: "Dune Grass", weeks: 3 }],
  });
});

test("fields have their labels, hints and options", async () => {
  const form = (await agentFor().get("/club/join")).find("form#join");
  expect(form.attributes).toMatchObject({ method: "post", action: "/club/join?step=1" });
  expect(form.find(".way-field label[for=join-name]").text).toBe("Name");
  expect(form.find("#join-name--hint.way-hint").text).toBe("As on your card");
  expect(form.find("#join-name").attributes.autocomplete).toBe("name");
  expect(form.findAll("select option").map((option) => option.text)).toEqual(["Choose", "Monthly", "Yearly"]);
  expect(form.has("input[type=radio][value=chair][disabled]")).toBe(true);
});

test("an invalid form comes back with 422, what was typed, and its errors", async () => {
  const page = await join({ age: "17" });
  expect([page.status, page.headers.get("X-Errors")]).toEqual([422, "age"]);
  expect(page.find("#join-age").attributes).toMatchObject({ value: "17", "aria-invalid": "true" });
  expect(page.find("#join-age--errors.problem").text).toBe("Too young");
  expect(page.find("#problems h3").text).toBe("Problems");
  expect(page.find("#problems a[href='#join-age']").text).toContain("Too young");
});

test("a handler can reject a field or the whole form", async () => {
  const taken = await join({ name: "Cleo" });
  expect([taken.status, taken.find("#join-name--errors.way-errors").text]).toEqual([
    422,
    "That name is taken.",
  ]);
  expect((await join({ name: "Late" })).find("#problems").text).toContain("The club is full.");
});

test("a form's limits hold", async () => {
  const status = async (fields: Fields) => (await agentFor().post("/club/join", fields)).status;
  expect(await status({ about: "x".repeat(30_000) })).toBe(413);
  expect(await status({ genres: Array(50).fill("a") })).toBe(413);
  expect(await status({ "a.b.c.d.e": "x" })).toBe(400);
});

test("a GET form with a Zod schema aims at a fragment", async () => {
  const page = await agentFor().get("/club/settings");
  const answer = await page.submit("#try", { motto: "Far too long" }, { as: "htmx4" });
  expect([answer.status, answer.has("main")]).toEqual([422, false]);
  expect(answer.find("#try-motto").attributes.value).toBe("Far too long");
});

test("posts from other sites are refused, but for the app's exceptions", async () => {
  const status = async (url: string, origin: string) =>
    (await agentFor("ada").post(url, {}, { headers: { Origin: origin, "Sec-Fetch-Site": "cross-site" } }))
      .status;
  expect(await status("/club/news", "https://stranger.example")).toBe(403);
  expect(await status("/club/news", "https://friend.example")).toBe(204);
  expect(await status("/club/paid", "https://stranger.example")).toBe(200);
});
