export const COUNTRIES = ["AT", "BE", "CH", "DE", "DK", "ES", "FR", "GB", "IE", "IT", "NL", "PL"] as const;
export const PHONE_KINDS = ["mobile", "home", "work"] as const;
export const CHANNELS = ["email", "phone", "post"] as const;
export const TOPICS = ["statements", "rates", "meetings", "events"] as const;
export const LANGUAGES = ["en", "de", "fr", "es", "pl", "tr", "uk", "ar"] as const;

/** What the contact form edits. */
export interface Contact extends ContactDetails {
  name: string;
  /** Also the address that the member signs in with. */
  email: string;
  /** The version that the form was filled from. */
  version: number;
}

export interface ContactDetails {
  address: { street: string; postcode: string; city: string; country: (typeof COUNTRIES)[number] };
  phones: { kind: (typeof PHONE_KINDS)[number]; number: string }[];
  /** Like `1984-02-29`: a day, in no time zone. */
  birthDate?: string;
  channel: (typeof CHANNELS)[number];
  topics: (typeof TOPICS)[number][];
  languages: (typeof LANGUAGES)[number][];
  newsletter: boolean;
  notes: string;
}

export const BLANK_DETAILS: ContactDetails = {
  address: { street: "", postcode: "", city: "", country: "DE" },
  phones: [],
  channel: "email",
  topics: [],
  languages: [],
  newsletter: false,
  notes: "",
};
