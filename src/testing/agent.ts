import type Koa from "koa";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { type Answer, describeExchange, send } from "./answer.ts";
import { type AgentOptions, Connection, REQUEST_OPTIONS, type RequestOptions } from "./connection.ts";
import { EventStream, listeningAs } from "./events.ts";
import { type Fields, toPairs } from "./fields.ts";

export type { AgentOptions, RequestOptions };

/** A browser without scripts or layout: it keeps cookies, follows redirects and speaks as each client. */
export interface Agent {
  /** The cookies that it holds, by name. */
  readonly cookies: Readonly<Record<string, string>>;
  get(url: string, options?: RequestOptions): Promise<Answer>;
  /** Posts fields as a form would, as multipart if one is a `File`. */
  post(url: string, fields?: Fields, options?: RequestOptions): Promise<Answer>;
  /** Any method, with `fields` or a raw `body`. */
  request(
    method: string,
    url: string,
    options?: RequestOptions & { fields?: Fields; body?: BodyInit },
  ): Promise<Answer>;
  /** Opens an event stream that does not end by itself, as the client's library would. */
  listen(url: string, options?: RequestOptions): Promise<EventStream>;
}

/**
 * Makes an agent for a Koa app, which it serves on a loopback port, or for the base URL of a running one.
 *
 * ```ts
 * const answer = await createAgent(app).get("/members/1", { as: "htmx4", target: "balance" });
 * answer.fragments; // [{ target: "balance", swap: "update", html: "<b>5</b>", text: "5" }]
 * ```
 */
export function createAgent(app: Koa | string, options: AgentOptions = {}): Agent {
  refuseUnknownOptions("createAgent()", options, ["as", "headers", "follow", "prefix", "timeout"]);
  return agentOn(new Connection(app, options));
}

export function agentOn(connection: Connection): Agent {
  const request: Agent["request"] = async (method, url, given = {}) => {
    refuseUnknownOptions("A request", given, [...REQUEST_OPTIONS, "fields", "body"]);
    const { fields, ...options } = given;
    return send(
      connection,
      { ...options, method: method.toUpperCase(), url: await connection.resolve(url) },
      fields && toPairs(fields),
    );
  };
  return {
    get cookies() {
      return Object.fromEntries(connection.jar.entries());
    },
    request,
    get: (url, options) => request("GET", url, options),
    post: (url, fields = {}, options) => request("POST", url, { ...options, fields }),
    async listen(url, options = {}) {
      refuseUnknownOptions("listen()", options, REQUEST_OPTIONS);
      const exchange = await connection.open({
        ...listeningAs({ as: connection.options.as, ...options }),
        method: "GET",
        url: await connection.resolve(url),
      });
      return new EventStream(exchange.response, describeExchange(exchange), connection.timeout);
    },
  };
}
