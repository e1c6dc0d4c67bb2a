// Which match of a property has the best passage around it. `places` are the marked positions of its values, in order,
// each `{ value, position, hits }`.
import { sum } from '../model.js';
import { NOISE } from './relevance.js';

const CODE_POINTS_PER_WORD = 6;

/** Returns the `best` place, and the `first` to show if `limit` matches are to take in its passage. */
export function choosePassage(places, snippetSize, limit = Infinity) {
  const reach = Math.max(1, Math.floor(snippetSize / 2 / CODE_POINTS_PER_WORD));
  const distance = (a, b) => (a.value === b.value ? Math.abs(a.position - b.position) : Infinity);

  /** Each word counts once, by its best match, and down to half at the snippet's edge. */
  function worthAround(centre) {
    const worths = new Map();
    for (const place of places.filter((each) => distance(centre, each) <= reach)) {
      const nearness = 1 - distance(centre, place) / (2 * reach);
      for (const { word, quality } of place.hits) {
        worths.set(word, Math.max(worths.get(word) ?? 0, word.share * quality * nearness));
      }
    }
    return sum([...worths.values()]);
  }

  const starts = places.filter(({ hits }) => !hits[0].continues);
  const worths = starts.map(worthAround);
  const best = starts[worths.findIndex((worth) => worth > Math.max(...worths) - NOISE)];
  const end = places.findLastIndex((place) => distance(best, place) <= reach) + 1;
  const first = starts.find((start) => start === best || end - places.indexOf(start) <= limit);
  return { best, first };
}
