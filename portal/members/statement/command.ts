import { writeFile } from "node:fs/promises";
import { createRenderer } from "koa-waymark";
import { readArguments } from "../../arguments.ts";
import { openDatabase } from "../../database/open.ts";
import type { Database } from "../../database/tables.ts";
import { isLanguage, LANGUAGES } from "../../language/switch.ts";
import { renderOptions } from "../../render-options.ts";
import { localOrigin, type Settings } from "../../settings.ts";
import { SetupError } from "../../setup-error.ts";
import { findMember } from "../find.ts";
import { accountFragments } from "../summary/fragments.ts";
import StatementFile from "./statement-file.marko";

const USAGE = `npm run portal:statement -- --member NUMBER --out FILE [--locale ${LANGUAGES.join("|")}]
    Writes a member's statement as one HTML file. Its links start with the setting ORIGIN.`;

const OPTIONS = {
  member: { type: "string" },
  out: { type: "string" },
  locale: { type: "string", default: "en" },
  help: { type: "boolean", short: "h" },
} as const;

/** Runs the command, and gives what to print. Throws a `SetupError` for a wrong argument. */
export async function writeStatement(settings: Settings, args: string[]): Promise<string> {
  const { member, out, locale, help } = readArguments({ args, options: OPTIONS }, USAGE).values;
  if (help) return USAGE;
  if (!member || !out) throw new SetupError(`${member ? "--out" : "--member"} is missing.\n\n${USAGE}`);
  if (!isLanguage(locale))
    throw new SetupError(`--locale must be ${LANGUAGES.join(" or ")}, not "${locale}".`);

  const db = await openDatabase(settings);
  const html = await renderStatement(settings, db, member, locale).finally(() => db.destroy());
  try {
    await writeFile(out, html, { mode: 0o600 });
  } catch (cause) {
    throw new SetupError(`"${out}" cannot be written (${cause}).`, { cause });
  }
  return `Wrote ${out}.`;
}

async function renderStatement(
  settings: Settings,
  db: Database,
  number: string,
  locale: string,
): Promise<string> {
  const member = await findMember(db, number);
  if (!member) throw new SetupError(`No member has the number "${number}".`);
  const { id, name } = member;

  const renderer = createRenderer({
    ...renderOptions(settings),
    origin: settings.origin ?? localOrigin(settings),
  });
  const fragments = accountFragments(db, id, () => member);
  return renderer.render(StatementFile, { id, name, issuedAt: new Date() }, { locale, fragments });
}
