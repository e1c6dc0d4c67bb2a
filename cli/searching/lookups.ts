// The searches of the engine that answer one search of the command.
import type {
  AppSearchSession,
  GenericDocument,
  SearchResults,
  SearchSpec,
  TextSearchSpec,
} from '../../bindings/index.js';
import { type Branch, escaped } from './conditions.js';
import type { Properties } from './properties.js';

export interface Lookup extends Pick<Branch, 'paths' | 'keeps'> {
  run(spec: SearchSpec): SearchResults;
  /** The results of a lower tier come first. */
  tier: number;
}

/** How hard to look. Each is tried if the one before has found nothing. */
export type Effort = 'usual' | 'numbers' | 'typos';

/** One way in which a document can match the text, whatever the filter. */
interface Way extends Partial<Branch> {
  tier: number;
  words: string;
  spec?: TextSearchSpec;
}

const Tier = { Id: 0, Number: 1, Words: 2 };
/** A shorter number is more likely part of a name than a postcode or an ISBN. */
const CODE = /^[1-9]\d{3,}$/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const GROUPED_DIGITS = /^\d[\d -]{6,30}[\dX]$/i;
/** More could pass the limit on the length of a query. */
const MAX_NUMBERS = 4;

export function queryLookups(session: AppSearchSession, branches: Branch[]): Lookup[] {
  return branches.map((branch) => ({ ...branch, tier: Tier.Words, run: (spec) => session.search(branch.query, spec) }));
}

/** Neither ids nor numbers are indexed as words, yet whoever types one expects its document. */
export async function textLookups(
  session: AppSearchSession,
  properties: Properties,
  filters: Branch[],
  text: string,
  match: 'any' | 'all',
  effort: Effort,
): Promise<Lookup[]> {
  const digits = effort === 'numbers' && GROUPED_DIGITS.test(text) ? text.replace(/[ -]/g, '') : undefined;
  const words = digits ? [digits] : text.trim().split(/\s+/);
  const numbers = words.filter((word) => (effort === 'numbers' ? NUMBER : CODE).test(word)).slice(0, MAX_NUMBERS);
  const ways: (Way | undefined)[] = [
    text ? { tier: Tier.Id, words: '', spec: { filterDocumentIds: [text] } } : undefined,
    await byNumbers(session, properties, numbers, match === 'all' ? words : undefined),
    digits ? byDigits(properties, digits) : undefined,
    { tier: Tier.Words, words: text },
  ];
  const typos = effort === 'typos' ? 'auto' : 0;
  const combine = (way: Way, branch: Branch): Lookup => {
    const filter = way.query && branch.query.trim() ? `(${branch.query}) ${way.query}` : (way.query ?? branch.query);
    const tests = [way.keeps, branch.keeps].filter((test) => test !== undefined);
    return {
      tier: way.tier,
      paths: [...branch.paths, ...(way.paths ?? [])],
      keeps: tests.length > 0 ? (document) => tests.every((test) => test(document)) : undefined,
      run: (spec) => session.searchText(way.words, { ...way.spec, ...spec, match, typos, filter }),
    };
  };
  return ways.flatMap((way) => (way ? filters.map((branch) => combine(way, branch)) : []));
}

/** Documents in which one of the numbers is a value. Each of the `required` words is a value or a word in them. */
async function byNumbers(
  session: AppSearchSession,
  properties: Properties,
  numbers: string[],
  required: string[] = [],
): Promise<Way | undefined> {
  const conditions = new Map<string, string>();
  for (const number of numbers) {
    const all = properties.rangePaths.map((path) => `${path.split('.').map(escaped).join('.')} == ${number}`);
    const counts = await Promise.all(all.map((condition) => session.search(condition).getCount()));
    if (counts.some(Boolean)) conditions.set(number, all.filter((_, index) => counts[index] > 0).join(' OR '));
  }
  if (conditions.size === 0) return undefined;
  const each = required.length > 0 ? [...conditions].map(([number, equals]) => `${escaped(number)} OR ${equals}`) : [];
  const words = required.filter((word) => !conditions.has(word)).join(' ');
  return { tier: Tier.Number, words, query: [...each, [...conditions.values()].join(' OR ')].join(' AND ') };
}

/** Text with these digits, however they are grouped. It has a word that they start with, and one that they end with. */
function byDigits(properties: Properties, digits: string): Way {
  const cuts = Array.from(digits.slice(1), (_, index) => index + 1);
  const [starts, ends] = [cuts.map((cut) => digits.slice(0, cut)), cuts.map((cut) => digits.slice(cut))];
  const { paths } = properties;
  const isSame = (value: unknown): boolean =>
    String(value)
      .toUpperCase()
      .replace(/[^\dX]/g, '') === digits.toUpperCase();
  const keeps = (document: GenericDocument): boolean =>
    paths.some((path) => properties.valuesAt(document, path).some(isSame));
  return { tier: Tier.Number, words: '', query: `${starts.join(' OR ')} AND ${ends.join(' OR ')}`, paths, keeps };
}
