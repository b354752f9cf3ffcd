import { createRenderer } from "koa-waymark";

// waymark({ renderer }) gives it the app's other options. This app's helpers read the request, so it has none.
export const renderer = createRenderer({
  origin: "https://example.org",
  helpers: undefined,
  defaults: (ctx) => ({ club: ctx.params.club }),
  messages: {
    en: { due: "Dear {name}, please pay {amount}.", pay: "Pay now", size: "We have {count} members." },
    de: {
      due: "Guten Tag {name}, bitte zahlen Sie {amount}.",
      pay: "Jetzt zahlen",
      size: "Wir haben {count} Mitglieder.",
    },
  },
});
