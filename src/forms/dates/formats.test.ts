import { expect, test } from "vitest";
import { OTHER_CALENDARS, SAMPLE } from "./calendars.ts";
import { DAY_STYLES, formatsOf } from "./formats.ts";

// Without the check, Burmese ends the process here.
test.each(["my", "gd", "ksh", "fr-CH", "de-CH"])("every format that is given for %s has parts", (locale) => {
  for (const calendar of ["gregory", ...OTHER_CALENDARS])
    for (const format of formatsOf(locale, calendar, DAY_STYLES))
      expect(format.formatToParts(SAMPLE).map(({ type }) => type)).toContain("year");
});

test.each(["gregory", ...OTHER_CALENDARS])(
  "no ordinary format of the calendar %s is left out",
  (calendar) => {
    expect(formatsOf("de", calendar, DAY_STYLES)).toHaveLength(DAY_STYLES.length);
  },
);
