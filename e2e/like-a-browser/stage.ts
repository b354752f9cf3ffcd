import { startServer } from "../../test/processes.ts";

export const LIBRARIES = ["htmx4", "htmx2", "turbo"];

/** Starts the app that shows a test's markup. `begin` takes what its pages hold: see e2e/browser-fixture. */
export async function startStage() {
  const server = await startServer("node", ["e2e/browser-fixture/build/index.mjs"]);
  const control = async (action, body) =>
    (await fetch(`${server.url}/control/${action}`, { method: "POST", body })).json();
  const elsewhere = server.url.replace("127.0.0.1", "localhost");
  return {
    ...server,
    control,
    begin: (stage) => control("begin", JSON.stringify(stage).replaceAll('=\\"ELSEWHERE', `=\\"${elsewhere}`)),
    requests: async () => (await control("look")).requests,
  };
}

export const link = (href, attributes = "") => `<a id="go" href="${href}" ${attributes}>Go</a>`;

export const button = (attributes = "", id = "go") => `<button id="${id}" ${attributes}>Send</button>`;

export const TEXT = '<input id="text" name="text" value="Hello">';

export const form = (attributes, body = TEXT + button()) => `<form id="form" ${attributes}>${body}</form>`;

export const post = (action, body) => form(`method="post" action="${action}"`, body);

/** The attributes that an app writes by hand to aim a link or form at the panel, for all three libraries. */
export const intoPanel = (method, url) =>
  `${method === "get" ? "" : `method="${method}" `}hx-${method}="${url}" hx-target="#panel" data-turbo-frame="panel"`;

export const SPACE = '<div style="height: 3000px"></div>';
