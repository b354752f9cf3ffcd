import { form } from "koa-waymark";
import * as v from "valibot";
import { emailField } from "../../accounts/fields.ts";
import { CHANNELS, COUNTRIES, LANGUAGES, PHONE_KINDS, TOPICS } from "./contact.ts";

const line = (length: number) => v.pipe(v.string(), v.trim(), v.maxLength(length));

export const nameField = v.pipe(line(100), v.nonEmpty(), v.regex(/\p{L}/u, "contact.nameLetter"));

const phone = v.object({
  kind: v.picklist(PHONE_KINDS),
  number: v.pipe(
    line(30),
    v.check(
      (typed) => typed === "" || /^\+?\d{5,}$/.test(typed.replace(/[\s()./\p{Pd}]/gu, "")),
      "contact.phoneWrong",
    ),
  ),
});

export const contactForm = form(
  v.pipe(
    v.object({
      version: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** 31 - 1)),
      name: nameField,
      email: emailField,
      birthDate: v.optional(
        v.pipe(
          v.date(),
          v.check((day) => day.getUTCFullYear() >= 1900 && day < new Date(), "contact.birthDateWrong"),
          v.transform((day) => day.toISOString().slice(0, 10)),
        ),
      ),
      address: v.object({
        street: line(100),
        postcode: line(12),
        city: line(100),
        country: v.picklist(COUNTRIES),
      }),
      // Emptying a number removes its phone, as the row's button does.
      phones: v.pipe(
        v.array(phone),
        v.filterItems(({ number }) => number !== ""),
        v.maxLength(5),
      ),
      channel: v.picklist(CHANNELS),
      topics: v.array(v.picklist(TOPICS)),
      languages: v.array(v.picklist(LANGUAGES)),
      newsletter: v.boolean(),
      notes: line(2000),
    }),
    v.forward(
      v.check(({ channel, phones }) => channel !== "phone" || phones.length > 0, "contact.phoneNeeded"),
      ["channel"],
    ),
  ),
);
