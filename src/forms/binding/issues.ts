import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { MessageValues } from "../../messages/bundles.ts";
import type { WaymarkRequest } from "../../request/request.ts";
import { isBlank } from "../entries.ts";
import { isCheckbox, type Shape } from "../shapes/shape.ts";
import { say, type TextName } from "../texts.ts";
import { showDate } from "./dates.ts";

/** What Valibot and Zod add to an issue. */
interface Issue extends StandardSchemaV1.Issue {
  readonly type?: string;
  readonly requirement?: unknown;
  readonly code?: string;
  readonly origin?: string;
  readonly format?: string;
  readonly expected?: string | null;
  readonly minimum?: unknown;
  readonly maximum?: unknown;
  readonly inclusive?: boolean;
}

/** The built-in messages are written for developers, and Valibot's quote the value, which may be a password. */
const VALIBOT_DEFAULT = /^Invalid [^:]+: (Expected .+ but r|R)eceived /s;
const ZOD_DEFAULT =
  /^(Invalid (input|option|string|number)(:|$)|Invalid (email address|URL|UUID|ISO \w+)$|Too (small|big): expected )/;

const VALIBOT_TEXTS: Readonly<Record<string, TextName>> = {
  email: "email",
  rfc_email: "email",
  url: "url",
  integer: "wholeNumber",
  safe_integer: "wholeNumber",
  min_length: "tooShort",
  max_length: "tooLong",
  min_value: "tooSmall",
  max_value: "tooBig",
  gt_value: "notAbove",
  lt_value: "notBelow",
  max_size: "fileTooLarge",
  mime_type: "fileType",
};

/** The text for an issue: its message from the bundles if that is a key, else the message, else Waymark's own. */
export function wordIssue(
  request: WaymarkRequest,
  issue: Issue,
  shape: Shape | undefined,
  value: unknown,
): string {
  const limits = limitsOf(request, issue);
  const isDefault = issue.code ? ZOD_DEFAULT.test(issue.message) : VALIBOT_DEFAULT.test(issue.message);
  return isDefault
    ? say(request, textFor(issue, limits, shape, value), limits)
    : request.translateIfKey(issue.message, limits);
}

function textFor(issue: Issue, limits: MessageValues, shape: Shape | undefined, value: unknown): TextName {
  if (value === false && shape && isCheckbox(shape)) return "tick";
  if (shape?.kind === "choice" || (shape?.kind === "boolean" && isBlank(value))) return "choose";
  if (isBlank(value)) return shape?.kind === "file" ? "file" : "required";
  const name = issue.code ? zodText(issue, value) : (VALIBOT_TEXTS[issue.type ?? ""] ?? "invalid");
  if (Array.isArray(value)) {
    if (name === "tooShort" || issue.type === "non_empty")
      return value.length === 0 && !(Number(limits.min) > 1) ? "choose" : "tooFew";
    return name === "tooLong" ? "tooMany" : name;
  }
  if (value instanceof Date)
    return name === "tooSmall" ? "tooEarly" : name === "tooBig" ? "tooLate" : "invalid";
  // A limit on text, such as an ISO day, is no number.
  return typeof value === "string" && /^(tooSmall|tooBig|notAbove|notBelow)$/.test(name) ? "invalid" : name;
}

function zodText({ code, origin, format, expected, inclusive }: Issue, value: unknown): TextName {
  const isLength = origin === "string" || origin === "array";
  if (value instanceof Blob)
    return code === "too_big" ? "fileTooLarge" : code === "invalid_value" ? "fileType" : "invalid";
  if (code === "too_small") return isLength ? "tooShort" : inclusive ? "tooSmall" : "notAbove";
  if (code === "too_big") return isLength ? "tooLong" : inclusive ? "tooBig" : "notBelow";
  if (format === "email" || format === "url") return format;
  return expected === "int" ? "wholeNumber" : "invalid";
}

/** The `min` and `max` of the rule. A date becomes text, since a day must not slip into the time zone's day before. */
function limitsOf(
  request: WaymarkRequest,
  { type = "", requirement, minimum, maximum, origin }: Issue,
): MessageValues {
  const shown = (limit: unknown): MessageValues[string] => {
    if (limit === undefined || (origin !== "date" && !(limit instanceof Date)))
      return limit as number | undefined;
    const day = showDate(new Date(limit as number), "date", request.site.options.timeZone);
    return request.format.date(day, { dateStyle: "long" });
  };
  return {
    min: shown(/^(min_|gt_|length$)/.test(type) ? requirement : minimum),
    max: shown(/^(max_|lt_|length$)/.test(type) ? requirement : maximum),
  };
}
