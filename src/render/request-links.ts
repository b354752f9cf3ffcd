import type { DefaultState } from "koa";
import type { Registered } from "../base/register.ts";
import type { Links } from "../links/create-links.ts";
import type { LinkArguments, LinkTarget, Query } from "../links/link-types.ts";

/** An app's catalogue of links: `{ account: (links, state) => links.to("members.show", state.user) }`. */
export type CommonLinks = Readonly<Record<string, (links: Links, state: DefaultState) => string>>;

/** The links of one request. They carry its prefix and its default parameters. */
export interface RequestLinks extends Links {
  /** What stands before every path: "" or, say, "/portal". */
  readonly prefix: string;
  /** The app's `commonLinks`. */
  readonly common: { readonly [Name in keyof Registered<"commonLinks", CommonLinks>]: string };
  /**
   * The URL of this request, with some query values set or, by `null`, removed.
   *
   * ```ts
   * links.current({ page: 3, sort: null }); // "/members?letter=A&page=3"
   * ```
   */
  current(changes?: Query): string;
  /**
   * Whether the route's guards would let this user follow a link.
   * @throws LinkError as `to` does.
   */
  allows<Target extends LinkTarget>(target: Target, ...rest: LinkArguments<Target>): Promise<boolean>;
}
