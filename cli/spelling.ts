// Suggests the name that was meant.
import { distance } from 'fastest-levenshtein';
import { looseName } from './input/names.js';

const MAX_LISTED = 20;

/** Allows two mistakes, or one in a very short name, and a missing start of a path. */
export function closest(typed: string, names: string[]): string | undefined {
  const wanted = looseName(typed);
  const ranked = names
    .map((name) => {
      const ownName = name.slice(name.lastIndexOf('.') + 1);
      return { name, mistakes: Math.min(distance(wanted, looseName(name)), distance(wanted, looseName(ownName))) };
    })
    .sort((a, b) => a.mistakes - b.mistakes);
  return ranked.find(({ mistakes }) => mistakes <= Math.min(2, wanted.length / 2))?.name;
}

export function suggest(typed: string, names: string[]): string {
  const meant = closest(typed, names);
  if (meant) return `Did you mean ${meant}?`;
  return `There are ${names.slice(0, MAX_LISTED).join(', ') || 'none'}${names.length > MAX_LISTED ? ' and more' : ''}`;
}
