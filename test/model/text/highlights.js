// Which stretches of a result's text are marked.
import { hitsOf, isLeaf } from './matching.js';
import { fold } from './tokens.js';

const leavesOf = (tree) => (isLeaf(tree) ? [tree] : tree.parts.flatMap(leavesOf));

/** All of the token, unless the word's best form that takes it is a prefix. Half a letter, as of ß, is all of it. */
function submatchEnd({ word, token }) {
  const { prefix } = word.forms.flatMap(({ patterns }) => patterns).find(({ accepts }) => accepts(token));
  if (!prefix) return token.end;
  if (token.kind === 'verbatim') return prefix.length;
  let covered = '';
  for (const letter of token.written.match(/.\p{M}*/gu)) if (fold(covered).length < prefix.length) covered += letter;
  return token.start + covered.length;
}

/** In order, with overlapping ones joined. Every word and phrase is marked, also in a branch that failed. */
function marksIn(tree, tokens, spec) {
  const hits = leavesOf(tree).flatMap((leaf) => hitsOf(leaf, tokens, spec));
  const marks = [];
  for (const hit of hits.sort((a, b) => a.token.start - b.token.start)) {
    const { start, end } = hit.token;
    if (!(start < marks.at(-1)?.end)) marks.push({ start, end, submatchEnd: start });
    const mark = marks.at(-1);
    mark.end = Math.max(mark.end, end);
    mark.submatchEnd = Math.max(mark.submatchEnd, submatchEnd(hit));
  }
  return marks;
}

/** A document's `matchInfos`, without their snippets: property by property, in the order of their paths. */
export function highlightsOf(tree, values, spec) {
  const infosOf = ({ place, text, tokens }) =>
    marksIn(tree, tokens, spec).map(({ start, end, submatchEnd }) => ({
      propertyPath: place,
      fullText: text,
      exactMatchRange: { start, end },
      submatchRange: { start, end: submatchEnd },
    }));
  const paths = [...new Set(values.map(({ path }) => path))].sort();
  return paths.flatMap((path) =>
    values
      .filter((value) => value.path === path)
      .flatMap(infosOf)
      .slice(0, spec.snippetCountPerProperty),
  );
}
