import type { Context } from "koa";
import { CHANNELS, type Contact, COUNTRIES, LANGUAGES, PHONE_KINDS, TOPICS } from "./contact.ts";

type Wording = Pick<Context, "t" | "locale" | "format">;

export type ContactChoices = Record<
  "countries" | "languages" | "phoneKinds" | "channels" | "topics",
  Map<string, string>
>;

export interface Difference {
  label: string;
  stored: string;
}

/** The contact form's options, with labels in the user's language. */
export function contactChoices({ t, locale }: Wording): ContactChoices {
  const named = (codes: readonly string[], type: "region" | "language"): Map<string, string> => {
    const names = new Intl.DisplayNames(locale, { type });
    return new Map(
      codes
        .map((code) => [code, names.of(code)!] as const)
        .sort(([, a], [, b]) => a.localeCompare(b, locale)),
    );
  };
  return {
    countries: named(COUNTRIES, "region"),
    languages: named(LANGUAGES, "language"),
    phoneKinds: new Map(PHONE_KINDS.map((kind) => [kind, t(`phone.${kind}`)])),
    channels: new Map(CHANNELS.map((channel) => [channel, t(`channel.${channel}`)])),
    topics: new Map(TOPICS.map((topic) => [topic, t(`topic.${topic}`)])),
  };
}

/** The stored values that saving `typed` would overwrite. */
export function differences(wording: Wording, stored: Contact, typed: Contact): Difference[] {
  const own = inWords(wording, typed);
  return [...inWords(wording, stored)]
    .filter(([label, text]) => text !== own.get(label))
    .map(([label, text]) => ({ label, stored: text || wording.t("contact.nothing") }));
}

function inWords(wording: Wording, contact: Contact): Map<string, string> {
  const { t, format } = wording;
  const choices = contactChoices(wording);
  const listed = (labels: Map<string, string>, chosen: string[]): string =>
    [...labels].flatMap(([value, label]) => (chosen.includes(value) ? label : [])).join(", ");
  const { street, postcode, city, country } = contact.address;
  return new Map([
    [t("column.name"), contact.name],
    [t("field.email"), contact.email],
    [t("contact.birthDate"), contact.birthDate ? format.day(contact.birthDate) : ""],
    [
      t("contact.address"),
      [street, postcode, city, choices.countries.get(country)].filter(Boolean).join(", "),
    ],
    [
      t("contact.phones"),
      contact.phones.map(({ kind, number }) => `${choices.phoneKinds.get(kind)} ${number}`).join(", "),
    ],
    [t("contact.channel"), listed(choices.channels, [contact.channel])],
    [t("contact.topics"), listed(choices.topics, contact.topics)],
    [t("contact.languages"), listed(choices.languages, contact.languages)],
    [t("contact.newsletter"), t(contact.newsletter ? "contact.yes" : "contact.no")],
    [t("contact.notes"), contact.notes],
  ]);
}
