import { CHANNELS, LANGUAGES, PHONE_KINDS, TOPICS } from "../members/contact/contact.ts";
import type { ContactDetails } from "../members/contact/contact.ts";
import { searchTerms } from "../members/names.ts";
import type { Random } from "./random.ts";

const GIVEN_NAMES =
  list(`Ada, Agnieszka, Álvaro, Amara, Anna, Anne-Marie, Åsa, Beatriz, Ben, Björn, Çağla, Chidi,
  Chloé, Clara, Daniel, Dörte, Đức, Elif, Élodie, Émile, Emma, Farah, Finn, François, Grace, Günther, Hana, Hugo,
  İlker, Inès, Isaac, Jamal, João, Jürgen, Kateřina, Kofi, Lars, Leila, Łukasz, Maëlle, María José, Mateo, Mei,
  Niamh, Noah, Núria, Olivia, Ömer, Øystein, Paul, Priya, Quentin, Quinn, Renée, Rosa, Seán, Sofia, Štěpán, Tariq,
  Thérèse, Ulrike, Uma, Valentina, Viktor, Wanda, Wei, Xavier, Ximena, Yasmin, Yusuf, Žofia, Zoë`);

const FAMILY_NAMES =
  list(`Abara, Adeyemi, Andersen, Åström, Baker, Bianchi, Çelik, Chen, Costa, D'Angelo, da Silva,
  de Vries, Dubois, Dvořák, Eriksen, Evans, Fernández, Fischer, García, Groß, Gupta, Haddad, Horváth, Ibáñez, Ito,
  Jansen, Jørgensen, Khan, Kowalski, Kühn, Larsen, Lefèvre, Mäkinen, Mensah, Meyer-Lind, Müller, Muñoz, N'Diaye,
  Nguyễn, Novák, O'Brien, O’Neill, Öztürk, Patel, Popescu, Quiroga, Rossi, Roy, Schäfer, Smith, Strauß, Šimek,
  Tanaka, Taylor, Ünal, van der Berg, Varga, Wałęga, Walsh, Xu, Yılmaz, Young, Zając, Zimmermann`);

const OTHER_SCRIPTS = [
  { given: list("Олена, Ірина, Тарас, Андрій"), family: list("Коваленко, Бондар, Мельник"), gap: " " },
  { given: list("Νίκος, Γιώργος, Ανδρέας"), family: list("Παππάς, Οικονόμου, Βλάχος"), gap: " " },
  { given: list("ليلى, يوسف, مريم"), family: list("حداد, منصور, الخطيب"), gap: " " },
  { given: list("अनीता, राहुल, मीरा"), family: list("शर्मा, वर्मा, जोशी"), gap: " " },
  // Here the family name comes first.
  { given: list("王, 李, 陈"), family: list("小明, 秀英, 志强"), gap: "" },
];

const PLACES = [
  { street: "Lindenweg", postcode: "04109", city: "Leipzig", country: "DE" },
  { street: "Mühlenstraße", postcode: "50667", city: "Köln", country: "DE" },
  { street: "Brunnengasse", postcode: "8010", city: "Graz", country: "AT" },
  { street: "Seeweg", postcode: "8001", city: "Zürich", country: "CH" },
  { street: "Molenstraat", postcode: "3511 AB", city: "Utrecht", country: "NL" },
  { street: "Ogrodowa", postcode: "90-001", city: "Łódź", country: "PL" },
] as const;

export function inventName({ below, pick }: Random): string {
  if (below(25) > 0) return `${pick(GIVEN_NAMES)} ${pick(FAMILY_NAMES)}`;
  const { given, family, gap } = pick(OTHER_SCRIPTS);
  return pick(given) + gap + pick(family);
}

export function inventEmail(name: string, memberId: number): string {
  const words = searchTerms(name).join(".");
  return `${/^[a-z.]+$/.test(words) ? words : "saver"}.${memberId}@example.net`;
}

export function inventDetails({ below, pick }: Random): ContactDetails {
  const place = pick(PLACES);
  return {
    address: { ...place, street: `${place.street} ${1 + below(120)}` },
    // This range of numbers is set aside for fiction.
    phones: Array.from({ length: 1 + below(2) }, () => ({
      kind: pick(PHONE_KINDS),
      number: `+44 7700 900${100 + below(900)}`,
    })),
    birthDate: new Date(Date.UTC(1945, 0, 1 + below(60 * 365))).toISOString().slice(0, 10),
    channel: pick(CHANNELS),
    topics: TOPICS.filter(() => below(2) === 0),
    languages: [pick(LANGUAGES)],
    newsletter: below(3) === 0,
    notes: "",
  };
}

function list(names: string): string[] {
  return names.split(/,\s+/);
}
