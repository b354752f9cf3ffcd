import { types } from "node:util";
import { areFormats, SOME_FORMATS } from "../answers/formats/data-format.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { FEED } from "../live/bus.ts";
import { A_DEADLINE, isDeadline } from "../render/fragment.ts";
import { ADOPT, type WaymarkOptions } from "./options.ts";

type Expectation = readonly [wanted: string, holds: (value: unknown) => boolean];

const list: Expectation = ["a list", Array.isArray];
const aFunction: Expectation = ["a function", (value) => typeof value === "function"];
/** A promise would pass for an object without values, and for no locale. */
const aSyncFunction: Expectation = [
  "a function that is not async. Load what it needs into ctx.state first",
  (value) => aFunction[1](value) && !types.isAsyncFunction(value),
];
const anObject: Expectation = ["an object", (value) => typeof value === "object" && value !== null];
/** Checked by the part that reads it, which can say more. */
const checkedLater: Expectation = ["", () => true];

const EXPECTED: Readonly<Record<keyof WaymarkOptions, Expectation>> = {
  routers: list,
  unchecked: list,
  use: ["a list of middleware", (value) => Array.isArray(value) && value.every(aFunction[1])],
  trustedOrigins: list,
  crossSiteRoutes: list,
  base: checkedLater,
  origin: checkedLater,
  secret: checkedLater,
  defaults: aSyncFunction,
  commonLinks: [
    "an object of functions",
    (value) => anObject[1](value) && Object.values(value!).every(aFunction[1]),
  ],
  menu: checkedLater,
  shared: anObject,
  helpers: aSyncFunction,
  views: list,
  declaredViews: list,
  formats: [SOME_FORMATS, areFormats],
  errorPage: aFunction,
  renderer: ["what createRenderer() gives", (value) => ADOPT in Object(value)],
  csp: ["a function of the nonce, or false", (value) => value === false || aFunction[1](value)],
  fragmentDeadline: [A_DEADLINE, isDeadline],
  bus: ["a bus from memoryBus() or redisBus()", (value) => FEED in Object(value)],
  reloadState: aFunction,
  heartbeat: [
    "milliseconds from 1 to 3,600,000",
    (value) => typeof value === "number" && value >= 1 && value <= 3_600_000,
  ],
  messages: [
    "bundles by locale, such as { en: { … } }",
    (value) => anObject[1](value) && Object.values(value!).every(anObject[1]),
  ],
  locale: aSyncFunction,
  timeZone: ['a time zone such as "Europe/Berlin"', isTimeZone],
};

export function checkOptions(options: WaymarkOptions): void {
  if (options?.routers === undefined) {
    throw new WaymarkError(
      "invalid-option",
      "waymark() needs the routers to serve: waymark({ routers: [router] }).",
    );
  }
  refuseUnknownOptions("waymark()", options, Object.keys(EXPECTED) as (keyof WaymarkOptions)[]);
  for (const [name, value] of Object.entries(options)) {
    const [wanted, holds] = EXPECTED[name as keyof WaymarkOptions];
    if (value !== undefined && !holds(value)) {
      throw new WaymarkError(
        "invalid-option",
        `The option ${quote(name)} is ${quote(value)}, but must be ${wanted}.`,
      );
    }
  }
}

function isTimeZone(timeZone: unknown): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone: timeZone as string }));
  } catch {
    return false;
  }
}
