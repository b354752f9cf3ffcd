import { allOf, anyOf, type Guard, guard, type GuardInput } from "koa-waymark";

export const BOOKS = [
  { id: 1, title: "Salt & <Stone>", owner: "ada" },
  { id: 2, title: "Low Tide", owner: "bob" },
];

export const expelled = new Set<string>();

export const signedIn: Guard<string> = guard("signed in", ({ state }) => state.user, {
  otherwise: (ctx): void => ctx.redirectTo("home"),
});

export const chair = guard("chair", ({ state }: GuardInput) => state.user === "cleo");

export const book = guard("book", async ({ params }) => BOOKS.find(({ id }) => `${id}` === params.id), {
  otherwise: 404,
});

const owner = guard("owner", async ({ state, ask }) => (await ask(book))?.owner === state.user);

export const mayRemove = allOf([book, anyOf([chair, owner], { name: "chair or owner", otherwise: 409 })], {
  name: "may remove",
});
