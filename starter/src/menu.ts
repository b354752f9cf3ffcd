import type { MenuEntry } from "koa-waymark";

// An entry shows only when its route's guards would let the user in.
export const menu: MenuEntry = [
  { caption: "Home", to: "home" },
  { caption: "My notes", to: "notes.list" },
  { caption: "About", to: "about" },
  { caption: "Sign in", to: "sign-in", when: ({ state }) => !state.user },
];
