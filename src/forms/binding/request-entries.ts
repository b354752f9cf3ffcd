import { isRead } from "../../base/methods.ts";
import type { WaymarkRequest } from "../../request/request.ts";
import { quote } from "../../base/error-wording.ts";
import type { Body } from "../body/body.ts";
import type { BodyRules } from "../body/limits.ts";
import { readBody, readQuery } from "../body/read-body.ts";
import { Entries, isContainer, toName, toPath } from "../entries.ts";

/** Starts the name of a hidden field that gives the locale of another field's number. */
export const LOCALE_MARK = "waymark-locale:";

export interface RequestEntries {
  readonly entries: Entries;
  readonly locales: ReadonlyMap<string, string>;
  readonly faults: NonNullable<Body["faults"]>;
}

type Add = (name: string, value: unknown) => void;

const LONGEST_NAME = 500;

/** The fields of a request. Throws an HTTP error for a body that is too large or cannot be read. */
export async function requestEntries(request: WaymarkRequest, limits: BodyRules): Promise<RequestEntries> {
  const { ctx } = request;
  const entries = new Entries();
  const locales = new Map<string, string>();
  let count = 0;
  const add: Add = (name, value) => {
    if (++count > limits.fields) ctx.throw(413, `This form has more than ${limits.fields} fields.`);
    if (name.length > LONGEST_NAME)
      ctx.throw(400, `A field's name is longer than ${LONGEST_NAME} characters.`);
    if (name.startsWith(LOCALE_MARK))
      return void locales.set(toName(toPath(name.slice(LOCALE_MARK.length))), `${value}`);
    const path = toPath(name);
    if (path.length > limits.depth)
      ctx.throw(400, `The field ${quote(name)} is nested deeper than ${limits.depth} levels.`);
    if (isContainer(value))
      for (const [key, inner] of Object.entries(value)) add(`${name}[${key || "_"}]`, inner);
    // Browsers send every line end as CRLF, whatever the page had.
    else entries.add(path, typeof value === "string" ? value.replace(/\r\n?/g, "\n") : value);
  };

  // htmx puts the fields of a DELETE into the query.
  if (isRead(ctx.method) || ctx.method === "DELETE")
    for (const [name, value] of readQuery(ctx)) add(name, value);
  const { fields = [], json = {}, faults = [] } = isRead(ctx.method) ? {} : await readBody(request, limits);
  for (const [name, value] of fields) add(name, value);
  for (const [name, value] of Object.entries(json)) add(name, value);
  return { entries, locales, faults };
}
