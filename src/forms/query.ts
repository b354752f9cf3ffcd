import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Context, Next } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { type QueryReader, READER } from "../links/declared-query.ts";
import { REQUEST, requestOf } from "../request/request.ts";
import type { DeclaresQuery } from "../routes/router-types.ts";
import { QuerySchema } from "./binding/query-schema.ts";

/** Middleware that reads a route's query. Links give `Input`, and handlers get `Output`. */
export interface RouteQuery<Input = object, Output = Input> extends DeclaresQuery<LinkValues<Input, Output>> {
  (ctx: Context, next: Next): Promise<void>;
  /**
   * The values of this request. One that is missing or bad is the schema's default.
   * @throws WaymarkError if the request's route does not carry this query.
   */
  of(ctx: Pick<Context, "req">): Output;
}

/** A schema that coerces takes anything, so there a link gives what the handler gets. */
type LinkValues<Input, Output> = {
  [Key in keyof Input]?: Frozen<unknown extends Input[Key] ? Output[Key & keyof Output] : Input[Key]> | null;
} & {};

type Frozen<Value> = Value extends readonly (infer Item)[] ? readonly Item[] : Value;

/**
 * Declares a route's query by its schema, from any Standard Schema validator. Links to the route are checked
 * against it, and leave its defaults out.
 *
 * ```ts
 * const paging = query(v.object({ page: v.optional(v.number(), 1) }));
 * router.get("members.list", "/members", staff, paging, (ctx) => showPage(ctx, paging.of(ctx).page));
 * links.to("members.list", {}, { query: { page: 1 } }); // "/members"
 * ```
 * @throws WaymarkError unless the schema is synchronous and flat, and each field is optional or has a default.
 */
export function query<Schema extends StandardSchemaV1>(
  schema: Schema,
): RouteQuery<StandardSchemaV1.InferInput<Schema>, StandardSchemaV1.InferOutput<Schema>> {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new WaymarkError(
      "invalid-query",
      `query() takes a Standard Schema, such as v.object({ … }) or z.object({ … }), but got ${quote(schema)}.`,
    );
  }
  const reader = new QuerySchema(schema);
  const read = new WeakMap<object, object>();

  const middleware = async function query(ctx: Context, next: Next): Promise<void> {
    const timeZone = REQUEST in ctx ? requestOf(ctx).site.options.timeZone : undefined;
    read.set(ctx.req, reader.readRequest(new URLSearchParams(ctx.querystring), timeZone));
    await next();
  };
  const of = ({ req }: Pick<Context, "req">): object => {
    const values = read.get(req);
    if (values) return values;
    throw new WaymarkError(
      "invalid-query",
      `The route of ${req.method} ${req.url?.split("?")[0]} does not carry this query. Put it on the route, before the handler.`,
    );
  };
  return Object.assign(middleware, { of, [READER]: reader satisfies QueryReader }) as never;
}
