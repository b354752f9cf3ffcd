import type { Context } from "koa";
import {
  flashFragment,
  type Fragment,
  fragment,
  type FragmentOptions,
  type RouteContext,
  type Swap,
  type View,
  type ViewOptions,
} from "koa-waymark";
import { book, BOOKS } from "./guards.ts";
import BookPage from "./views/book.marko";
import BooksPage from "./views/books.marko";
import Line from "./views/line.marko";
import Notice from "./views/notice.marko";
import GermanNotice from "./views/notice.de.marko";

type BookContext = RouteContext<"/books/:id">;

export const SWAPS: Swap[] = ["update", "replace", "append", "prepend", "before", "after", "remove"];

export async function showBooks(ctx: Context): Promise<void> {
  async function* books(): AsyncGenerator<(typeof BOOKS)[number]> {
    if (!ctx.query.none) yield* BOOKS;
  }
  await ctx.view(BooksPage, { books: books() });
}

export async function showBook(ctx: BookContext): Promise<void> {
  const { id, title, owner } = book.of(ctx);
  const together: FragmentOptions = { with: ["owner"], deadline: 20_000 };
  const reviews = fragment(
    "reviews",
    Line,
    async ({ signal }) => ({ text: signal.aborted ? "" : "Three stars" }),
    together,
  );
  const fragments: Fragment[] = [reviews, fragment("owner", Line, { text: owner })];
  await ctx.view(BookPage, { id, title, hidden: "not for data" }, { fragments, expose: ["id", "title"] });
}

export async function showTitle(ctx: BookContext): Promise<void> {
  await ctx.fragment(fragment("title", Line), { text: book.of(ctx).title });
}

export async function exportBook(ctx: BookContext): Promise<void> {
  const options: ViewOptions<{ text: string }> = { expose: ["text"], as: "xml" };
  const variants: View<{ text: string }> = { default: Notice, de: GermanNotice };
  await ctx.view(variants, { text: book.of(ctx).title }, ctx.query.html ? { as: "html" } : options);
}

export async function removeBook(ctx: BookContext): Promise<void> {
  ctx.flash(`Removed ${ctx.params.id}`, "warning");
  const parts = SWAPS.map((swap) => fragment(swap, Line, {}, { target: `to-${swap}`, swap }));
  await ctx.fragments([...parts, flashFragment], {
    model: { text: "Gone" },
    otherwise: () => ctx.redirectTo("books.list"),
  });
}

export async function showLetter(ctx: Context): Promise<void> {
  await ctx.view(
    "letter",
    { name: "<Ada>" },
    { fragments: [fragment("postscript", Line, { text: "Bring cake" })] },
  );
}
