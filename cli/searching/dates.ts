// Dates in text, turned into ISO 8601, in which they sort as they should.
import { quote, UsageError } from '../errors.js';

/** Undefined for a value that is no date. */
export type DateReader = (text: string) => string | undefined;

const TIME = String.raw`(?:(?:T|,? +)(?<hour>\d\d?):(?<minute>\d\d)(?<seconds>:\d\d(?:\.\d+)?)? ?(?<half>[AP]M)? ?(?<zone>Z|UTC|GMT|[+-]\d\d:?(?:\d\d)?)?)?$`;
const YEAR_FIRST = new RegExp(
  String.raw`^(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)(?:\k<mark>(?<day>\d\d?))?${TIME}`,
  'i',
);
const YEAR_LAST = new RegExp(
  String.raw`^(?<first>\d\d?)(?<mark>[-/.])(?<second>\d\d?)\k<mark>(?<year>\d{4})${TIME}`,
  'i',
);
const WITH_NAME = new RegExp(
  String.raw`^(?:[a-z]+, )?(?:(?<day>\d\d?)[ -])?(?<name>[a-z]{3})[a-z]*\.?[ -](?:(?<laterDay>\d\d?),? )?(?<year>\d{4})${TIME}`,
  'i',
);
const ZONE = /(T[\d:.]+)(?:Z|[+-][\d:]+)$/;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Any one value may show whether the day or the month comes first. */
export function needsAllValues(sample: string[]): boolean {
  return sample.some((text) => YEAR_LAST.test(text));
}

/** For dates that sort rightly as they are written. */
export const readIsoDate: DateReader = (text) => toIso(text, true);

/** Undefined unless most of the values are dates. */
export function dateReaderFor(path: string, values: string[]): DateReader | undefined {
  const dates = values.filter((text) => toIso(text, true) ?? toIso(text, false));
  if (dates.length === 0 || dates.length < values.length / 2) return undefined;
  if (dates.every((text) => /^\d{4}-\d\d(?!.*[AP]M)/i.test(text))) return readIsoDate;
  const orders = [true, false].filter((isDayFirst) => dates.every((text) => toIso(text, isDayFirst)));
  // Nobody writes the month first with dots.
  const unsure = dates.find((text) => !/^\d+\./.test(text) && toIso(text, true) !== toIso(text, false));
  if (orders.length === 1 || unsure === undefined) return (text) => toIso(text, orders[0] ?? true);
  const advice = 'Index the dates as YYYY-MM-DD';
  throw new UsageError(
    `${path} has dates such as ${quote(unsure)}, where the day or the month may be first. ${advice}`,
  );
}

/** A year, a month, a day or a time, as it is typed in a filter. */
export function readBound(text: string): string | undefined {
  return /^\d{4}$/.test(text) ? text : YEAR_LAST.test(text) ? undefined : toIso(text, true);
}

/** As exact as the bound is, so that every hour of a day equals that day. Time zones count only if the bound has one. */
export function compareDates(date: string, bound: string): number {
  if (ZONE.test(bound))
    return Date.parse(ZONE.test(date) || !date.includes('T') ? date : `${date}Z`) - Date.parse(bound);
  const local = date.replace(ZONE, '$1');
  const start = (local + '0000-01-01T00:00:00.000000000'.slice(local.length)).slice(0, bound.length);
  return start < bound ? -1 : Number(start > bound);
}

function toIso(text: string, isDayFirst: boolean): string | undefined {
  const parts = (YEAR_FIRST.exec(text) ?? YEAR_LAST.exec(text) ?? WITH_NAME.exec(text))?.groups;
  if (!parts) return undefined;
  const { year, first, second, name, hour, minute, seconds = '', half, zone = '' } = parts;
  const month = name ? MONTHS.indexOf(name.toLowerCase()) + 1 : Number(parts.month ?? (isDayFirst ? second : first));
  const day = parts.day ?? parts.laterDay ?? (isDayFirst ? first : second);
  const two = (value: number | string): string => String(value).padStart(2, '0');
  if (month < 1 || month > 12 || Number(day) < 1 || Number(day) > 31) return undefined;
  // 2024.5 is a number.
  if (day === undefined) return parts.mark === '.' ? undefined : `${year}-${two(month)}`;
  const date = `${year}-${two(month)}-${two(day)}`;
  if (hour === undefined) return date;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const offset = /^[a-z]/i.test(zone) ? 'Z' : zone.replace(/^(.\d\d):?(\d\d)?$/, (_, h, m = '00') => `${h}:${m}`);
  return `${date}T${two(hours)}:${minute}${seconds}${offset}`;
}
