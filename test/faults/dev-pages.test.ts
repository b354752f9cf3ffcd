import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createAgent } from "koa-waymark/testing";
import { expect, test, vi } from "vitest";
import { MARKO_RUN, startDev, WAYMARK } from "../dev-app.ts";

const agentAt = ({ url }) => createAgent(url, { timeout: 60_000 });

test.for([
  ["marko-run", MARKO_RUN],
  ["waymark", WAYMARK],
])(
  "%s dev shows source lines and the inspector, and follows edits",
  { timeout: 240_000 },
  async ([, command]) => {
    const { cwd, server } = await startDev(command);
    const agent = agentAt(server);
    const failure = async (url) => {
      const page = await agent.get(url);
      return [page.status, page.find("figcaption").text, page.find("mark").text];
    };

    expect(await failure("/broken")).toEqual([
      500,
      "views/broken.marko:7",
      "<p>The first is ${input.members[0].name}.</p>",
    ]);
    expect(await failure("/throws")).toEqual([500, "server.ts:18", 'throw new Error("No <such> thing");']);
    expect((await agent.get("/_waymark")).find("#menu").text).toContain('Hidden: the guard "staff" refuses');

    expect((await agent.get("/")).headers.get("Content-Security-Policy")).toContain(
      "worker-src 'self' blob:",
    );

    const home = join(cwd, "views/home.marko");
    const source = readFileSync(home, "utf8");
    const heading = () =>
      expect.poll(async () => (await agent.get("/")).find("h1").text, { timeout: 60_000, interval: 250 });
    await heading().toBe("Welcome");
    writeFileSync(home, source.replace("Welcome", "Edited"));
    await heading().toBe("Edited");
    const replaced = Number(/in process (\d+)/.exec(server.output())[1]);
    if (command === MARKO_RUN)
      await vi.waitFor(() => expect(() => process.kill(replaced, 0)).toThrow("ESRCH"), { timeout: 30_000 });
    writeFileSync(home, source.replace("</h1>", "</h2>"));
    await heading().toContain('The closing "h2" tag does not match');
    expect(await failure("/")).toEqual([500, "views/home.marko:7", "<h1>Welcome</h2>"]);
    writeFileSync(home, source.replace("Welcome", "Mended"));
    await heading().toBe("Mended");
  },
);
