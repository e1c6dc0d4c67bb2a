// Which stretches of a result's text are marked.
import { choosePassage } from './passage.js';
import { fold, hasOnePosition } from './tokens.js';

/** The positions of a value that are marked, each with its `hits` in the order of the words and their forms. */
function placesIn(value, words) {
  const hits = words.flatMap((word) =>
    word.matches.flatMap(({ finder, quality, spans }) =>
      spans
        .filter((span) => span.value === value)
        .flatMap(({ start, end }) =>
          Array.from({ length: finder.patterns ? 1 : end - start }, (_, i) => {
            return { word, finder, quality, position: start + i, continues: i > 0 };
          }),
        )
        .sort((a, b) => a.continues - b.continues),
    ),
  );
  return value.at
    .map((_, position) => ({ value, position, hits: hits.filter((hit) => hit.position === position) }))
    .filter((place) => place.hits.length > 0);
}

/** How far a finder covers a token, if at all. Half a letter, as of ß, is all of it. */
function coveredEnd({ patterns }, token) {
  if (!patterns) return hasOnePosition(token) ? token.end : undefined;
  const pattern = patterns.find(({ accepts }) => accepts(token));
  if (!pattern?.prefix) return pattern && token.end;
  const { length } = pattern.prefix;
  if (token.kind === 'verbatim') return length;
  let covered = '';
  for (const letter of token.written.match(/.\p{M}*/gu)) if (fold(covered).length < length) covered += letter;
  return token.start + covered.length;
}

/** Each word covers a token by the first of its forms that takes it. */
function submatchEnds(hits, token) {
  const ends = new Map();
  for (const { word, finder } of hits) ends.set(word, ends.get(word) ?? coveredEnd(finder, token));
  return [...ends.values()].filter((end) => end !== undefined);
}

/** Marks that overlap are one, and so are the pieces of one match unless a space lies between them. */
function marksAt(places, best) {
  const marks = [];
  for (const place of places) {
    const { value, position, hits } = place;
    for (const token of value.at[position]) {
      const ends = submatchEnds(hits, token);
      if (ends.length === 0) continue;
      const last = marks.at(-1)?.value === value ? marks.at(-1) : undefined;
      const goesOn = hits.some(({ continues }) => continues) && !/\s/.test(value.text.slice(last?.end, token.start));
      if (!last || !(token.start < last.end || goesOn))
        marks.push({ value, start: token.start, end: 0, submatchEnd: 0 });
      const mark = marks.at(-1);
      mark.end = Math.max(mark.end, token.end);
      mark.submatchEnd = Math.max(mark.submatchEnd, ...ends);
    }
    if (place === best) marks.at(-1).isBestPassage = true;
  }
  return marks;
}

/** A document's `matchInfos`, without their snippets: property by property, in the order of their paths. */
export function highlightsOf(words, values, { maxSnippetSize, snippetCountPerProperty }) {
  const paths = [...new Set(values.map(({ property }) => property.path))].sort();
  const marks = paths.flatMap((path) => {
    const places = values.filter(({ property }) => property.path === path).flatMap((value) => placesIn(value, words));
    if (places.length === 0) return [];
    const { best, first = places[0] } = maxSnippetSize
      ? choosePassage(places, maxSnippetSize, snippetCountPerProperty)
      : {};
    return marksAt(places.slice(places.indexOf(first)), best).slice(0, snippetCountPerProperty);
  });
  return marks.map(({ value, start, end, submatchEnd, isBestPassage }) => ({
    propertyPath: value.place,
    fullText: value.text,
    exactMatchRange: { start, end },
    submatchRange: { start, end: submatchEnd },
    isBestPassage,
  }));
}
