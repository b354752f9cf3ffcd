import { type Answer, type Concern, run } from "../exchange.ts";
import { load, toUrl } from "../navigate.ts";

/** An answer that is not HTML is saved, opened, or shown as text. It is never parsed as markup. */
export const handleFiles: Concern = {
  name: "files",
  answer(exchange, answer) {
    const { header, isPage, isRead, status } = answer;
    const type = header("Content-Type");
    if (status === 204 || status === 205) return false;
    const isShownByBrowser = /^(image|video|audio|text\/(?!html|csv|event|vnd))|pdf|json|[/+]xml/.test(type);
    if (isPage && isRead && isShownByBrowser && !/xhtml/.test(type) && !isAttachment(header))
      load(answer.url);
    else if (isFile(header)) save(answer).catch(() => run("fail", exchange));
    else {
      // A part may be an inline image.
      answer.isText = /plain|json|[/+]xml/.test(type) && !/html|svg/.test(type);
      return false;
    }
    return true;
  },
};

/** Whether an answer has to be read as bytes. */
export function isFile(header: Answer["header"]): boolean {
  return (
    isAttachment(header) || !/^$|html|plain|json|[/+]xml|event-stream|multipart/.test(header("Content-Type"))
  );
}

function isAttachment(header: Answer["header"]): boolean {
  return /^attachment/i.test(header("Content-Disposition"));
}

async function save({ url, header, blob }: Answer): Promise<void> {
  const disposition = header("Content-Disposition");
  const encoded = /filename\*=utf-8'.*?'([^;]+)/i.exec(disposition)?.[1];
  const plain = /filename="?((?<=")(\\.|[^"])*|[^;]*)/i.exec(disposition)?.[1]!.replace(/\\(.)/g, "$1");
  const download =
    (!encoded && plain) || decodeURIComponent(encoded ?? toUrl(url).pathname.split("/").pop()!);
  const href = URL.createObjectURL(await blob());
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
