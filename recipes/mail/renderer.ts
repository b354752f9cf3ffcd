import { createRenderer } from "koa-waymark";

// waymark({ renderer }) gives it the app's other options. This app's helpers read the request, so it has none.
export const renderer = createRenderer({
  origin: "https://example.org",
  helpers: undefined,
  messages: {
    en: { due: "Dear {name}, please pay {amount}.", open: "Open your page" },
    de: { due: "Guten Tag {name}, bitte zahlen Sie {amount}.", open: "Zu Ihrer Seite" },
  },
});
