// The timestamps of maps: one or two dates or spans of time, with / between.
import { SwardError } from "./errors.ts";

const MONTHS = (
  "January February March April May June July August September October November December"
).split(" ");

/** Each part needs those before it, so that a lone number is a year. */
const DATE = new RegExp(
  "^(?:(?:(?<day>\\d+) ?)?(?<month>[a-z]{3,}) ?)?(?<year>\\d+)(?<era> ?bc)?" +
    "(?: (?<hour>\\d\\d?)(?::(?<minute>\\d\\d?)(?::(?<second>\\d\\d?(?:\\.\\d*)?))?)?" +
    "(?: ?(?<zone>[+-]\\d{4}))?)?$",
);
const SPAN = /^(- ?)?((?:\d+(?:\.\d*)? ?[a-z]+ ?)+)$/;
const CALENDAR_UNITS = 2;
/** `limit` holds when a larger unit comes before it. */
const UNITS = [
  { name: "year", spellings: /^years?$/, limit: Infinity },
  { name: "month", spellings: /^mon(ths?)?$/, limit: 12 },
  { name: "day", spellings: /^days?$/, limit: Infinity },
  { name: "hour", spellings: /^hours?$/, limit: 24 },
  { name: "minute", spellings: /^min(utes?)?$/, limit: 60 },
  { name: "second", spellings: /^sec(onds?)?$/, limit: 60 },
];
const [FIRST_ZONE, LAST_ZONE] = [-1200, 1300];
const FORMS = `write it as "15 jan 1994 10:30:00 +0100" or "2 years 5 months"`;

type Fail = (cause: string) => never;

/** Checks a timestamp, and gives it as it is stored for a map of any kind. */
export function normalTimestamp(text: string): string {
  const fail: Fail = (cause) => {
    throw new SwardError(`date="${text}" is not a timestamp: ${cause}.`);
  };
  const parts = text.toLowerCase().split("/").map((part) => part.trim().replace(/\s+/g, " "));
  if (parts.length > 2) fail(`${FORMS}, with / only between a start and an end`);
  return parts.map((part) => normalDate(part, fail) ?? normalSpan(part, fail)).join(" / ");
}

function normalDate(text: string, fail: Fail): string | undefined {
  const { day, month, year, era, hour, minute, second, zone } = DATE.exec(text)?.groups ?? {};
  const index = MONTHS.findIndex((name) => name.toLowerCase().startsWith(month));
  if (!year || (month && index < 0)) return undefined;
  if (Number(year) < 1 || year.length > 9) fail(`there is no year ${year}`);
  if (hour && !day) fail("a time needs a day and a month");
  if (day && !(Number(day) >= 1 && Number(day) <= daysIn(index, era ? 1 : Number(year)))) {
    fail(`${MONTHS[index]} of that year has no day ${day}`);
  }
  if (Number(hour) >= 24 || Number(minute) >= 60 || Number(second) >= 60) {
    fail("a time is from 00:00:00 to 23:59:59");
  }
  const offset = Number(zone ?? 0);
  if (offset < FIRST_ZONE || offset > LAST_ZONE || Math.abs(offset) % 100 >= 60) {
    fail("a time zone is from -1200 to +1300");
  }
  const time = [hour, minute ?? (zone && "0"), second].filter(Boolean)
    .map((part) => part.replace(/^\d(?!\d)/, "0$&").replace(/\.$/, "")).join(":");
  const date = [day && Number(day), month && MONTHS[index].slice(0, 3), Number(year), era && "bc"];
  return [...date, time, zone].filter(Boolean).join(" ");
}

function daysIn(month: number, year: number): number {
  // The calendar repeats every 400 years.
  return new Date(Date.UTC(2000 + year % 400, month + 1, 0)).getUTCDate();
}

function normalSpan(text: string, fail: Fail): string {
  const [, sign, terms] = SPAN.exec(text) ?? fail(FORMS);
  const amounts: string[] = [];
  for (const [, amount, word] of terms.matchAll(/([\d.]+) ?([a-z]+)/g)) {
    const unit = UNITS.findIndex(({ spellings }) => spellings.test(word));
    if (unit < 0) fail(FORMS);
    if (amounts[unit]) fail(`it gives ${UNITS[unit].name}s twice`);
    if (amount.includes(".") && unit < UNITS.length - 1) fail("only seconds may have a fraction");
    amounts[unit] = amount.replace(/^0+(?=\d)|\.$/g, "");
  }
  const first = amounts.findIndex(Boolean);
  if (first < CALENDAR_UNITS && amounts.length > CALENDAR_UNITS) {
    fail("years and months vary in length, so they do not go with days or less");
  }
  const words = UNITS.slice(first, amounts.length).map(({ name, limit }, i) => {
    const amount = amounts[first + i] ?? "0";
    if (i > 0 && Number(amount) >= limit) fail(`after a larger unit, ${name}s are below ${limit}`);
    return `${amount} ${name}${amount === "1" ? "" : "s"}`;
  });
  return (sign ? "- " : "") + words.join(" ");
}
