import Router from "@koa/router";
import { anyone, waymark } from "koa-waymark";
import { serve } from "./serve.ts";

/** Serves one open handler, for every method, at "/" and under the name "home". */
export function serveHandler(handler, { before = [], ...options } = {}, appOptions = {}) {
  const router = new Router().all("home", "/", anyone, handler);
  return serve([...before, waymark({ routers: [router], ...options })], appOptions);
}

/** A handler that answers with some text. Each call gives a new function, so a route can own it. */
export const say = (text) => (ctx) => void (ctx.body = text);

/** The code of the error that `work` throws. */
export function codeOf(work) {
  try {
    return `returned ${work()}`;
  } catch (error) {
    return error.code ?? error;
  }
}
