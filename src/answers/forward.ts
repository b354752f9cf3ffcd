import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { LinkOptions, UnnamedTarget } from "../links/link-types.ts";
import { perRequest } from "../request/per-request.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { dispatchAgain } from "../routes/koa-router/serve.ts";
import { describe } from "../routes/route.ts";

/** How many times one request may be forwarded. */
const MAX_FORWARDS = 10;

/** The addresses that a request has been forwarded to. */
const trails = perRequest<string[]>("forwards");

export type ForwardOptions = Pick<LinkOptions, "query">;

/** Lets another route answer this request, after its own guards and middleware. */
export async function forward(
  request: WaymarkRequest,
  target: string | UnnamedTarget,
  params?: object,
  options?: ForwardOptions,
): Promise<void> {
  refuseUnknownOptions("ctx.forward()", options, ["query"]);
  const { ctx, site } = request;
  const { route } = site.resolver.find(target);
  const { path, search } = request.links.addressOf(target, params, options);
  const url = path + search;

  // Only ever towards GET: the other way round, a link from another site could change data.
  const method = [ctx.method, "GET"].find((each) => route.methods.includes(each));
  if (!method) {
    throw new WaymarkError(
      "forward-method",
      `A ${ctx.method} request cannot be forwarded to ${describe(route)}.`,
    );
  }
  const trail = trails.get(request) ?? trails.set(request, [`${ctx.method} ${ctx.url}`]);
  const isLoop = trail.includes(`${method} ${url}`);
  if (trail.push(`${method} ${url}`) > MAX_FORWARDS + 1 || isLoop) {
    const fault = isLoop ? "in a circle" : `more than ${MAX_FORWARDS} times`;
    throw new WaymarkError("forward-loop", `This request was forwarded ${fault}: ${trail.join(" → ")}`);
  }

  await dispatchAgain(ctx, { url, method }, site.dispatch);
}
