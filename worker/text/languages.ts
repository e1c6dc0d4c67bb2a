import { AppSearchError, messageOf } from '../../wire/errors.js';
import { BUILT_IN } from './built-in.js';
import type { Definition } from './definition.js';
import { FUNCTION_WORDS } from './function-words.js';
import { loadPack, packs } from './packs.js';

export interface Language extends Omit<Definition, 'endings' | 'functionWords'> {
  /** From each start of an ending to the ways of finishing it. */
  endings: Map<string, string[]>;
  functionWords: Set<string>;
}

/** A language's id is its place here, counted from 1. Ids are stored, so only ever append. */
export const KNOWN_LANGUAGES = 'en es fr de it pt nl sv ru ar da fi hu no ro tr uk el ga hi hy id lt ne sr ta'.split(
  ' ',
);

/** Leaves time for a slow network. */
const PATIENCE_MS = 60_000;

/** Accepts a tag such as "en", "EN" or "pt-BR". Bokmål and Nynorsk are Norwegian. */
export function languageId(tag: string): number | undefined {
  const [code] = tag.toLowerCase().split(/[-_]/, 1);
  return KNOWN_LANGUAGES.indexOf(code.replace(/^n[bn]$/, 'no')) + 1 || undefined;
}

/** Call before using a language that may not be built in. Undefined if all are there. */
export function loadLanguages(ids: number[]): Promise<unknown> | undefined {
  const missing = [...new Set(ids)].map((id) => KNOWN_LANGUAGES[id - 1]).filter((code) => !definitionOf(code));
  return missing.length > 0 ? Promise.all(missing.map(load)) : undefined;
}

const prepared: Language[] = [];

export function languageOf(id: number): Language {
  prepared[id] ??= prepare(KNOWN_LANGUAGES[id - 1]);
  return prepared[id];
}

/** Articles, pronouns, prepositions, conjunctions, auxiliaries and question words. */
export function isFunctionWord(language: number, foldedTerm: string): boolean {
  return languageOf(language).functionWords.has(foldedTerm);
}

function definitionOf(code: string): Definition | undefined {
  return BUILT_IN[code] ?? packs.get(code);
}

function load(code: string): Promise<void> {
  return loadPack(code, PATIENCE_MS).catch((cause) => {
    const advice = `Import "fondant-search/languages/${code}" where the engine runs`;
    throw new AppSearchError('UNAVAILABLE', `Cannot load the language "${code}": ${messageOf(cause)}. ${advice}`);
  });
}

function prepare(code: string): Language {
  const definition = definitionOf(code) as Definition;
  const endings = new Map<string, string[]>();
  for (const ending of definition.endings?.split(/\s+/) ?? []) {
    for (let length = 1; length < ending.length; length++) {
      const start = ending.slice(0, length);
      endings.set(start, [...(endings.get(start) ?? []), ending.slice(length)]);
    }
  }
  const functionWords = new Set((definition.functionWords ?? FUNCTION_WORDS[code]).split(/\s+/));
  return { ...definition, endings, functionWords };
}
