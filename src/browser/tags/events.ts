export interface ServerEvent {
  readonly id: string | undefined;
  readonly name: string | undefined;
  readonly data: string;
}

/** Reads server-sent events as Waymark writes them. `onBytes` is called whenever anything arrives. */
export async function* readEvents(response: Response, onBytes: () => void): AsyncGenerator<ServerEvent> {
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    onBytes();
    const blocks = (rest + read.value).split("\n\n");
    rest = blocks.pop()!;
    for (const block of blocks) {
      const lines = block.split("\n");
      const field = (start: string): string[] =>
        lines.filter((line) => line.startsWith(start)).map((line) => line.slice(start.length));
      yield { id: field("id: ")[0], name: field("event: ")[0], data: field("data: ").join("\n") };
    }
  }
}
