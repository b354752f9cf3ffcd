import { onTestFinished } from "vitest";

/** Keeps connections busy, and collects the different answers in the order in which they first came. */
export function keepAsking(url) {
  const answers = new Set();
  let isAsking = true;
  const clients = Array.from({ length: 2 }, async () => {
    // A server may close an idle connection just as a request sets out on it. Browsers then send it again.
    while (isAsking) await ask(url).then(answers.add.bind(answers), () => {});
  });
  const stop = async () => {
    isAsking = false;
    await Promise.all(clients);
  };
  onTestFinished(stop);
  return { answers, stop };
}

/** The status, with the heading or else the body. */
export async function ask(url) {
  const response = await fetch(url);
  const body = await response.text();
  return `${response.status} ${/<h1>(.*?)</.exec(body)?.[1] ?? body}`;
}
