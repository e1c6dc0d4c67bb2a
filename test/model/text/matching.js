// Where the words and phrases of typed text stand in one document.
import { allowsPath } from '../model.js';

export const hasForm = ({ forms }, token) =>
  forms.some(({ patterns }) => patterns.some(({ accepts }) => accepts(token)));

/** Whether `filterProperties`, and the word itself, let it match in a property of a type. */
export const isAllowed = (spec, word, { property }) =>
  allowsPath(spec, property, property.path) && (word.paths?.includes(property.path) ?? true);

/** Each `{ word, token }` by which a word matches, or which is part of a whole match of a phrase. */
export function hitsOf(leaf, tokens, spec) {
  const words = leaf.parts ?? [leaf];
  const starts = tokens.filter((token) => hasForm(words[0], token) && isAllowed(spec, words[0], token.stretch));
  return starts.flatMap((start) => {
    const rest = words.slice(1).map((word) => {
      const position = start.position + word.position - words[0].position;
      return { word, token: tokens.find((token) => token.position === position && hasForm(word, token)) };
    });
    return rest.every(({ token }) => token) ? [{ word: words[0], token: start }, ...rest] : [];
  });
}

export const isLeaf = ({ kind }) => kind === 'word' || kind === 'phrase';

/** The words that make a document match, or undefined if it does not. A branch that fails gives none of its words. */
export function matchedWords(tree, tokens, spec) {
  if (isLeaf(tree)) return hitsOf(tree, tokens, spec).length > 0 ? (tree.parts ?? [tree]) : undefined;
  const matched = tree.parts.map((part) => matchedWords(part, tokens, spec)).filter(Boolean);
  return matched.length >= (tree.kind === 'all' ? tree.parts.length : 1) ? matched.flat() : undefined;
}
