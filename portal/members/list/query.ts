import { form, query } from "koa-waymark";
import * as v from "valibot";

const text = (length: number) => v.optional(v.pipe(v.string(), v.trim(), v.maxLength(length)));

const schema = v.object({
  q: text(100),
  letter: text(10),
  frozen: v.optional(v.boolean(), false),
  after: text(1000),
  before: text(1000),
});

export const listQuery = query(schema);

export const searchForm = form(schema);
