import type { MenuEntry, MenuFactory, MenuInput } from "koa-waymark";
import { book, BOOKS } from "./guards.ts";

const openBook: MenuFactory = async ({ route, params, ask }) => {
  const found = route === "books.show" && (await ask(book));
  return found && { caption: found.title, to: "books.show", params: { id: params.id! } };
};

export const menu: MenuEntry = [
  { caption: ({ t }: MenuInput) => t("home"), to: "home" },
  { caption: "Join", to: "join", query: { from: "menu" }, hash: "top", when: ({ state }) => !state.user },
  {
    name: "library",
    caption: "Library",
    entries: [
      { caption: "Books", to: "books.list", badge: async () => BOOKS.length },
      openBook,
      { caption: "Minutes", to: "minutes", badge: "new" },
    ],
  },
  null,
  { caption: "Publisher", href: "https://publisher.example/" },
];
