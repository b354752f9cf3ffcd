import Router from "@koa/router";
import { anyone, createRouter, signedLink } from "koa-waymark";
import { fileRoutes, type FileRoutesOptions } from "koa-waymark/run";
import * as books from "./books.ts";
import { describeClient, instructClient } from "./client.ts";
import { describeContext } from "./context.ts";
import { book, chair, mayRemove, signedIn } from "./guards.ts";
import { saveMember, showJoin, showSettings } from "./join.ts";
import { countDown, followNews, postNews } from "./news.ts";
import Home from "./views/home.marko";

const files: FileRoutesOptions<{ readonly help: "/help" }> = {
  guards: { "/": anyone, "/rules": signedIn },
  names: { help: "/help" },
};

const shelves = createRouter({ prefix: "/:shelf" })
  .param("shelf", (value, ctx, next) => {
    ctx.set("X-Shelf", value);
    return next();
  })
  .all("shelves.show", "{/:row}/at/*place", anyone, (ctx) => {
    ctx.body = ctx.params;
  });

export const routes = createRouter()
  .nest(fileRoutes(files))
  .nest(shelves, "/shelves")
  .get("home", ["/", "/start"], anyone, (ctx) => ctx.view(Home))
  .get("join", "/join", anyone, showJoin)
  .post("join.send", "/join", anyone, saveMember)
  .get("settings", "/settings", anyone, showSettings)
  .put("settings.save", "/settings", anyone, (ctx) =>
    ctx.redirectTo("home", {}, { status: 307, hash: "saved" }),
  )
  .get("client", "/client", anyone, describeClient)
  .patch("client.instruct", "/client", anyone, instructClient)
  .get("context", "/context", anyone, describeContext)
  .post("paid", "/paid", anyone, (ctx) => ctx.view("notice", { text: "Paid" }))
  .get("letter", "/letter", anyone, books.showLetter)
  .get("broken", "/broken", anyone, (ctx) => ctx.throw(418, "No coffee"))
  .get("first", "/first", anyone, (ctx) => ctx.forward("books.show", { id: 1 }))
  .get("second", "/second", anyone, (ctx) => ctx.view("forward:books.show", { id: 2 }))
  .get("moved", "/moved", anyone, (ctx) => ctx.view("redirect:books.show", { id: 2 }))
  .get("loan", "/loans/:id", signedLink, book, (ctx) => ctx.view("notice", { text: book.of(ctx).title }))
  .get("countdown", "/countdown", anyone, countDown)
  .use(signedIn)
  .get("minutes", "/minutes", chair, (ctx) => ctx.view("notice", { text: "Minutes" }))
  .get("news", "/news", followNews)
  .post("news.add", "/news", postNews)
  .get("books.list", "/books", books.showBooks)
  .group("/books/:id", (one) =>
    one
      .use(book)
      .get("books.show", "", books.showBook)
      .get("books.title", "/title", books.showTitle)
      .get("books.export", "/export", books.exportBook)
      .delete("books.remove", "", mayRemove, books.removeBook),
  );

export const oldRoutes = new Router().get("old.page", "/old/:page", (ctx) => {
  ctx.body = ctx.links.to("old.page", { page: "next" });
});
