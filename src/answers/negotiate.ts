import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { gateOf } from "../guards/gate.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { isFailing } from "./error-page.ts";
import { csv } from "./formats/csv.ts";
import { areFormats, type DataFormat, type DataFormats, SOME_FORMATS } from "./formats/data-format.ts";
import { json } from "./formats/json.ts";
import { xml } from "./formats/xml.ts";

/** The options of `waymark()` that data answers read. */
export interface FormatSettings {
  /** Formats beside JSON and XML, by name, for every view that exposes data. */
  formats?: DataFormats;
}

export interface DataOptions {
  /** The keys that data answers hold, or one key whose value they hold unwrapped. Without this, the view is HTML only. */
  expose?: string | readonly string[];
  /** The name of a format, which decides instead of the `Accept` header, as for a download link. */
  as?: "html" | "json" | "xml" | "csv" | (string & {});
  /** More formats for this view. One with the name of another takes its place. */
  formats?: DataFormats;
  /** Makes a data answer a download. The format's name is its extension: "members" gives "members.csv". */
  fileName?: string;
}

export interface Offer {
  readonly name: string;
  readonly type: string;
  readonly format: DataFormat;
}

export const HTML = "text/html";

const plainCsv = csv();

/** The format that the request gets, or undefined if the view has none that it accepts. */
export function negotiate(
  request: WaymarkRequest,
  options: DataOptions,
  isError: boolean,
): Offer | typeof HTML | undefined {
  const { ctx } = request;
  const { as, formats } = options;
  if (formats !== undefined && !areFormats(formats))
    throw new WaymarkError(
      "invalid-option",
      `The option "formats" is ${quote(formats)}, but must be ${SOME_FORMATS}.`,
    );
  // Reading the client puts `Accept` into `Vary`, which a data answer and a 406 need as much as a page does.
  void request.client;
  if (as) return as === "html" ? HTML : offersOf(request, options).find(({ name }) => name === as);
  const { accept = HTML } = ctx.req.headers;
  // Browsers and htmx put HTML first and unweighted, which nothing later in the list can beat.
  if (accept === HTML || accept === "*/*" || accept.startsWith("text/html,")) return HTML;
  const offers = offersOf(request, options);
  // A client that names a parameter accepts only a type that has it.
  const types = [HTML, ...offers.map(({ type }) => type)].map(withCharset);
  const index = types.indexOf(ctx.accepts(types) || "");
  if (index > 0) return offers[index - 1];
  // An error is better shown in a format that was not asked for than hidden behind a 406.
  return index === 0 || isError || isFailing(request) || gateOf(ctx).refusal ? HTML : undefined;
}

export function refuseAsUnacceptable(request: WaymarkRequest, options: DataOptions): void {
  const { ctx } = request;
  const types = new Set([HTML, ...offersOf(request, options).map(({ type }) => type)]);
  ctx.status = 406;
  ctx.type = "text";
  ctx.body = `Not Acceptable. This is available as ${[...types].join(", ")}.`;
}

/** Text is always sent in UTF-8. */
export function withCharset(type: string): string {
  const isText = /^text\/|[/+](json|ndjson|xml|yaml|toml)(;|$)/.test(type);
  return isText && !/charset=/i.test(type) ? `${type}; charset=utf-8` : type;
}

function offersOf({ site }: WaymarkRequest, { expose, formats }: DataOptions): Offer[] {
  if (!expose) return [];
  // Several keys need not hold a table, so there a view has to ask for CSV.
  const all = {
    json,
    xml,
    ...(typeof expose === "string" && { csv: plainCsv }),
    ...(site.options as FormatSettings).formats,
    ...formats,
  };
  return Object.entries(all).flatMap(([name, format]) => {
    const types = format.type === xml.type ? [format.type, "text/xml"] : [format.type];
    return types.map((type) => ({ name, type, format }));
  });
}
