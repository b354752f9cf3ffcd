import assert from "node:assert/strict";
import { createLinks } from "../../src/index.ts";
import { nestedRoutes } from "../harness/nested-routes.ts";
import { interleave, type Result } from "../harness/results.ts";

type Link = (name: string, params: { id: number | string }) => string;

/** Half are numbers and half are text, and one in ten of those has to be encoded. */
const VALUES = Array.from({ length: 1000 }, (_, i) => ({
  id: i % 2 === 0 ? i : i % 20 === 1 ? `Émile ${i}` : `member-${i}`,
}));

/** The time for one link, over 100 routes that are spread through the table. */
export async function links(isQuick: boolean): Promise<Result> {
  const subjects: Record<string, () => number> = {};
  for (const count of [100, 1000]) {
    const router = nestedRoutes(count);
    const names = router.stack.filter((_, i) => i % (count / 100) === 0).map(({ name }) => name!);
    const ours: Link = createLinks(router).to;
    const theirs: Link = (name, params) => router.url(name, params) as string;
    for (const params of VALUES) assert.equal(ours(names[7]!, params), theirs(names[7]!, params));
    subjects[`links.to, ${count} routes`] = () => nanosecondsEach(ours, names, 3_000_000);
    subjects[`router.url, ${count} routes`] = () => nanosecondsEach(theirs, names, 100_000);
  }
  await interleave(1, subjects);
  return {
    unit: "nanoseconds a link",
    samples: await interleave(isQuick ? 3 : 11, subjects),
    comparisons: [
      { of: "router.url, 100 routes", over: "links.to, 100 routes", atLeast: 15 },
      { of: "links.to, 1000 routes", over: "links.to, 100 routes", atMost: 1.1 },
    ],
  };
}

function nanosecondsEach(link: Link, names: string[], times: number): number {
  const cases = VALUES.map((params, i) => ({ name: names[i % names.length]!, params }));
  let sum = 0;
  const start = performance.now();
  for (let done = 0; done < times; done += cases.length) {
    // Reading a character makes V8 join the string's parts, so that no work is left undone.
    for (const { name, params } of cases) sum += link(name, params).charCodeAt(0);
  }
  const elapsed = performance.now() - start;
  assert.equal(sum, times * "/".charCodeAt(0));
  return (elapsed * 1e6) / times;
}
