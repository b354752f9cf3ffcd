/**
 * What the type checker should know about an app. Every key is optional.
 *
 * ```ts
 * declare module "koa-waymark" {
 *   interface Register {
 *     routes: typeof router; // or a union of typed routers
 *     plainRoutes: `legacy.${string}`; // names on plain routers, checked at run time only
 *     defaults: "locale"; // parameters that the `defaults` option fills in
 *     commonLinks: typeof commonLinks;
 *     messages: typeof english;
 *   }
 * }
 * ```
 */
export interface Register {}

/** One key of `Register`, or `Otherwise` when the app has not declared it. */
export type Registered<Key extends string, Otherwise> = Key extends keyof Register
  ? Register[Key]
  : Otherwise;
