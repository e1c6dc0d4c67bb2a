// Where typed words stand in one value. Each word comes with its `matches` in the document.
const MOST_SPREAD = 8;

export const isNeeded = ({ role }) => role === 'main' || role === 'trailing';

/** The matches of a word that start at a position. Of those that lead to the same place, only the best can count. */
function stepsFrom(value, position, { matches }) {
  const steps = matches
    .flatMap(({ covers, quality, spans }) =>
      spans
        .filter((span) => covers > 0 && span.value === value && span.start === position)
        .map(({ end }) => ({ covers, quality, end })),
    )
    .sort((a, b) => b.quality - a.quality);
  return steps.filter((step) => step === steps.find(({ covers, end }) => covers === step.covers && end === step.end));
}

/** Every way in which the words follow each other from `position` on: its `end`, and the sum of their qualities. */
export function waysThrough(value, words, position = 0) {
  if (words.length === 0) return [{ end: position, quality: 0 }];
  const without = isNeeded(words[0]) ? [] : waysThrough(value, words.slice(1), position);
  const taking = stepsFrom(value, position, words[0]).flatMap(({ covers, quality, end }) =>
    waysThrough(value, words.slice(covers), end).map((way) => ({ ...way, quality: covers * quality + way.quality })),
  );
  return [...without, ...taking];
}

/** Each needed word takes a position of its own, unless the window has a part of a word, or words that were joined. */
export function areTogether(value, words) {
  const needed = words.filter(isNeeded);
  const reach = needed.at(-1).position - needed[0].position + MOST_SPREAD;
  const hits = needed.flatMap((word) =>
    word.matches.flatMap(({ covers, spans }) =>
      spans.filter((span) => span.value === value).map(({ start }) => ({ word, covers, start })),
    ),
  );
  return hits.some((first) => {
    const window = hits.filter(({ start }) => start >= first.start && start <= first.start + reach);
    const countOf = (key) => new Set(window.map((hit) => hit[key])).size;
    const hasRoom = countOf('start') >= needed.length || window.some(({ covers }) => covers !== 1);
    return countOf('word') === needed.length && hasRoom;
  });
}
