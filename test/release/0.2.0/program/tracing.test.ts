import { tracingChannel } from "node:diagnostics_channel";
import { fragment, type TracedWork } from "koa-waymark";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { agentFor, bus } from "./agents.ts";
import { renderer } from "./mail.ts";
import { restock, shed } from "./shed.ts";
import Line from "./views/line.marko";
import Reminder from "./views/reminder.marko";

/** The work of one kind that has started and ended, until the test ends. */
function trace(kind: string): TracedWork[] {
  const started = new Set<TracedWork>();
  const ended: TracedWork[] = [];
  const listeners = {
    start: (work: TracedWork) => void started.add(work),
    asyncEnd: (work: TracedWork) => void (started.has(work) && ended.push(work)),
    end() {},
    asyncStart() {},
    error() {},
  };
  const channel = tracingChannel<unknown, TracedWork>(`koa-waymark:${kind}`);
  channel.subscribe(listeners);
  onTestFinished(() => void channel.unsubscribe(listeners));
  return ended;
}

const namesOf = (works: TracedWork[]) => works.map(({ name, ctx }) => `${name} at ${ctx?.path}`);

beforeEach(restock);

test("guards, loaders, renders and live events are published with their names and requests", async () => {
  const [guards, loaders, renders, events] = [
    trace("guard"),
    trace("loader"),
    trace("render"),
    trace("live"),
  ];
  const agent = agentFor("kim");
  const page = await agent.get("/board");
  expect(namesOf(guards)).toContain("keeper at /board");
  expect(namesOf(loaders)).toContain("till at /board");
  expect(namesOf(renders)).toEqual(expect.arrayContaining(["till at /board", "page at /board"]));

  await using stream = await agent.listen(page.find("way-live").attributes.src!, { as: "htmx4" });
  shed.notice = "Closed";
  bus.publish("board");
  await stream.next();
  await vi.waitFor(() => expect(events.map(({ name }) => name)).toContain("board"));
});

test("work that fails has its error, and outside a request no ctx", async () => {
  const loaders = trace("loader");
  const error = new Error("No ink");
  const fragments = [fragment("postscript", Line, (): Promise<{ text: string }> => Promise.reject(error))];
  await expect(renderer.render(Reminder, { id: 1 }, { state: { user: "Ada" }, fragments })).rejects.toThrow();
  expect(loaders.map((work) => [work.name, work.error, work.ctx])).toEqual([
    ["postscript", error, undefined],
  ]);
});
