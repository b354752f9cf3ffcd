import type { Flat } from "../routes/pattern-types.ts";
import type { HasQuery, NamedPattern } from "../routes/router-types.ts";

/** The names of the routes that declare their query, each with the values that a link may give. */
export type Queries<Routes extends NamedPattern> = Flat<{
  [Route in Extract<Routes, HasQuery<unknown>> as Route[0]]: Route["query"];
}>;

// Both first ask whether any route declares a query. If none does, the answer is known also for a generic target.

/** The query of a link to this target. */
export type QueryIn<Declared, Target, Otherwise> = [keyof Declared] extends [never]
  ? Otherwise
  : Target extends keyof Declared
    ? Declared[Target]
    : Otherwise;

/** The options of a link to this target. */
export type WithQuery<Declared, Target, Options> = [keyof Declared] extends [never]
  ? Options
  : Target extends keyof Declared
    ? Flat<Omit<Options, "query"> & { query?: Declared[Target] }>
    : Options;
