// The searches of the engine that answer one search of the command.
import type {
  AppSearchSession,
  GenericDocument,
  SearchResults,
  SearchSpec,
  TextSearchSpec,
} from '../../bindings/index.js';
import type { Branch } from './conditions.js';
import type { Properties } from './properties.js';

export interface Lookup extends Pick<Branch, 'paths' | 'keeps'> {
  run(spec: SearchSpec): SearchResults;
  /** The results of a lower tier come first. */
  tier: number;
}

/** How hard to look. Each is tried if the one before has found nothing. */
export type Effort = 'usual' | 'numbers' | 'typos';

const Tier = { Id: 0, Number: 1, Words: 2 };
/** A shorter number is more likely part of a name than a postcode or an ISBN. */
const CODE = /^[1-9]\d{3,}$/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

export function queryLookups(session: AppSearchSession, branches: Branch[]): Lookup[] {
  return branches.map((branch) => ({ ...branch, tier: Tier.Words, run: (spec) => session.search(branch.query, spec) }));
}

/** Neither ids nor numbers are indexed as words, yet whoever types one expects its document. */
export function textLookups(
  session: AppSearchSession,
  properties: Properties,
  filter: Branch,
  text: string,
  match: 'any' | 'all',
  effort: Effort,
): Lookup[] {
  const lookup = (tier: number, words: string, own: TextSearchSpec, condition = ''): Lookup => {
    const query = [filter.query, condition].filter((part) => part.trim());
    const both = query.length > 1 ? `(${query.join(') (')})` : query[0];
    return { ...filter, tier, run: (spec) => session.searchText(words, { ...own, ...spec, match, filter: both }) };
  };
  const lookups = [lookup(Tier.Words, text, { typos: effort === 'typos' ? 'auto' : 0 })];
  if (text.trim() === '') return lookups;
  lookups.unshift(lookup(Tier.Id, '', { filterDocumentIds: [text] }));

  const digits = /^\d[\d -]{6,30}[\dX]$/i.test(text) ? text.replace(/[ -]/g, '') : undefined;
  const words = effort === 'numbers' && digits ? [digits] : text.trim().split(/\s+/);
  const numbers = words.filter((word) => (effort === 'numbers' ? NUMBER : CODE).test(word));
  const { rangePaths } = properties;
  if (numbers.length > 0 && numbers.length <= MAX_NUMBERS && rangePaths.length > 0) {
    const equals = (number: string): string => rangePaths.map((path) => `${escaped(path)} == ${number}`).join(' OR ');
    const each = match === 'all' ? numbers.map((number) => `(${escaped(number)} OR ${equals(number)})`) : [];
    const others = match === 'all' ? words.filter((word) => !numbers.includes(word)) : [];
    const condition = [...each, `(${numbers.map(equals).join(' OR ')})`].join(' ');
    lookups.unshift(lookup(Tier.Number, others.join(' '), { typos: effort === 'typos' ? 'auto' : 0 }, condition));
  }
  if (effort === 'numbers' && digits) {
    // Text with the same digits, however they are grouped, has a word that they start with and one that they end with.
    const cuts = Array.from(digits.slice(1), (_, index) => index + 1);
    const [starts, ends] = [cuts.map((cut) => digits.slice(0, cut)), cuts.map((cut) => digits.slice(cut))];
    const { paths } = properties;
    const isSame = (value: unknown): boolean =>
      String(value)
        .replace(/[^\dX]/gi, '')
        .toUpperCase() === digits.toUpperCase();
    const keeps = (document: GenericDocument): boolean =>
      (filter.keeps?.(document) ?? true) && paths.some((path) => properties.valuesAt(document, path).some(isSame));
    lookups.push({ ...lookup(Tier.Number, '', {}, `(${starts.join(' OR ')}) (${ends.join(' OR ')})`), paths, keeps });
  }
  return lookups;
}

/** With a condition for each numeric property, more would pass the limit of a query. */
const MAX_NUMBERS = 3;

function escaped(text: string): string {
  return text.replace(/[^\p{L}\p{N}_.]/gu, '\\$&');
}
