// Where typed words stand in one value. Each word comes with its `matches` in the document.
const MOST_SPREAD = 8;

export const isNeeded = ({ role }) => role === 'main' || role === 'trailing';

/** Every way in which the words follow each other from `position` on: its `end`, and the sum of their qualities. */
export function waysThrough(value, words, position = 0) {
  if (words.length === 0) return [{ end: position, quality: 0 }];
  const ways = isNeeded(words[0]) ? [] : waysThrough(value, words.slice(1), position);
  for (const { covers, quality, spans } of words[0].matches) {
    for (const span of spans) {
      if (covers === 0 || span.value !== value || span.start !== position) continue;
      const rest = waysThrough(value, words.slice(covers), span.end);
      for (const way of rest) ways.push({ end: way.end, quality: covers * quality + way.quality });
    }
  }
  // A word often matches one token in several forms, and only the best of the ways that end alike can count.
  const ends = [...new Set(ways.map(({ end }) => end))];
  return ends.map((end) => ways.filter((way) => way.end === end).sort((a, b) => b.quality - a.quality)[0]);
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
