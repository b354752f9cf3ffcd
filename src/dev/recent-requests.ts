import type { Context, Next } from "koa";
import { CHANNELS, type TracedWork } from "../base/tracing.ts";
import { requestOf } from "../request/request.ts";
import { matchedPath } from "../routes/koa-router/serve.ts";

/** Times are milliseconds since the request began. `end` is undefined while the work is under way. */
export interface Step {
  readonly kind: string;
  readonly name: string;
  readonly start: number;
  end?: number;
  hasFailed?: boolean;
}

export interface RecentRequest {
  /** Its method and URL. */
  readonly request: string;
  /** By `performance.now()`. */
  readonly began: number;
  readonly steps: Step[];
  /** How many further steps it had, as a stream that stays open does. */
  leftOut: number;
  status?: number;
  end?: number;
}

const KEPT = 20;
const MOST_STEPS = 60;

const byApp = new WeakMap<object, RecentRequest[]>();
const byContext = new WeakMap<Context, RecentRequest>();
const steps = new WeakMap<TracedWork, Step>();
let isListening = false;

/** The app's latest requests that a route took, newest first. */
export function recentRequests({ app }: Context): RecentRequest[] {
  return byApp.get(app) ?? byApp.set(app, []).get(app)!;
}

/** The step that notes how long a request's guards, loaders, renders and live events take. */
export async function recordRequest(ctx: Context, next: Next): Promise<void> {
  if (!isListening) listen();
  const request = `${ctx.method} ${ctx.originalUrl}`;
  const record: RecentRequest = { request, began: performance.now(), steps: [], leftOut: 0 };
  byContext.set(ctx, record);
  requestOf(ctx).onClose(() => {
    record.end = performance.now() - record.began;
    record.status = ctx.status;
  });
  try {
    await next();
  } finally {
    // Assets and the inspector itself would push out what is worth seeing.
    if (matchedPath(ctx) !== undefined) {
      const recent = recentRequests(ctx);
      recent.unshift(record);
      recent.splice(KEPT);
    }
  }
}

function listen(): void {
  isListening = true;
  for (const [kind, channel] of Object.entries(CHANNELS)) {
    channel.start.subscribe((work) => noteStart(kind, work as TracedWork));
    channel.asyncEnd.subscribe((work) => noteEnd(work as TracedWork));
  }
}

function noteStart(kind: string, work: TracedWork): void {
  const record = work.ctx && byContext.get(work.ctx);
  if (!record) return;
  const step = { kind, name: work.name, start: performance.now() - record.began };
  steps.set(work, step);
  if (record.steps.length < MOST_STEPS) record.steps.push(step);
  else record.leftOut++;
}

function noteEnd(work: TracedWork): void {
  const step = steps.get(work);
  if (!step) return;
  step.end = performance.now() - byContext.get(work.ctx!)!.began;
  step.hasFailed = "error" in work;
}
