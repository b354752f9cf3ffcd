import type { JsonSchema } from "./json-schema.ts";
import { choiceOf, instanceOf, type Shape } from "./shape.ts";

/** What ArkType tells a fallback about a part that JSON Schema cannot express. */
interface Part {
  readonly code: string;
  readonly base: JsonSchema;
  readonly proto?: unknown;
  readonly domain?: string;
  readonly unit?: unknown;
}

/** Makes ArkType's Standard JSON Schema name files, dates and bigints, where it would otherwise throw. */
export const ARKTYPE_OPTIONS = {
  fallback: {
    default: (part: Part): JsonSchema => ({ ...part.base, ...withShape(shapeOf(part)) }),
  },
};

function shapeOf({ code, proto, domain, unit }: Part): Shape | undefined {
  if (code === "date") return { kind: "date" };
  if (code === "proto") return instanceOf(proto);
  if (code === "unit") return choiceOf([unit]);
  return domain === "bigint" ? { kind: "bigint" } : undefined;
}

function withShape(shape: Shape | undefined): JsonSchema {
  return shape ? { "x-waymark-shape": shape } : {};
}
