import { isRead } from "../../base/methods.ts";
import type { WaymarkRequest } from "../../request/request.ts";
import type { Field } from "../body/body.ts";
import type { BodyRules } from "../body/limits.ts";
import { refuseIfCutOff } from "../body/parsed-body.ts";
import { readBody, readQuery } from "../body/read-body.ts";
import type { Entries } from "../entries.ts";
import { toName, toPath } from "../names.ts";
import { childOf } from "../shapes/look-up.ts";
import type { Shape } from "../shapes/shape.ts";
import type { Fault } from "../texts.ts";
import { Collector } from "./collect.ts";
import { ParsedFields } from "./parsed-fields.ts";

export interface RequestEntries {
  readonly entries: Entries;
  /** Why a file was left out, by field. */
  readonly faults: readonly (readonly [field: string, fault: Fault])[];
}

/** The fields of a request. Throws an HTTP error for a body that is too large or cannot be read. */
export async function requestEntries(
  request: WaymarkRequest,
  shape: Shape,
  rules: BodyRules,
): Promise<RequestEntries> {
  const { ctx } = request;
  const refuse = (status: number, message: string): never => ctx.throw(status, message);
  const collector = new Collector(shape, rules, refuse);
  // htmx puts the fields of a DELETE into the query.
  if (isRead(ctx.method) || ctx.method === "DELETE")
    for (const [name, value] of readQuery(ctx)) collector.addField(name, value);
  const body = isRead(ctx.method) ? { fields: [] } : await readBody(request, rules);
  const { json, parser, faults = [] } = body;
  let fields = Array.from(body.fields, ([name, value]): Field => [withoutByteOrderMark(name, shape), value]);
  if (parser?.closesGaps) refuseIfCutOff(ctx, fields);
  if (parser) fields = new ParsedFields(shape, parser.closesGaps, refuse).restore(fields);
  for (const [name, value] of fields) collector.addField(name, value);
  if (json) collector.addJson(json, request.client.kind === "htmx");
  return {
    entries: collector.finish(),
    faults: faults.map(([name, fault]) => [toName(toPath(name, shape)), fault]),
  };
}

/** A URL-encoded body from a file can start with one, which by the standard is part of the first name. */
function withoutByteOrderMark(name: string, shape: Shape): string {
  return name.startsWith("\uFEFF") && !childOf(shape, name) ? name.slice(1) : name;
}
