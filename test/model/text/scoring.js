// The score of one document: the best cell of the table in docs/text.md, and the fraction that goes with it.
import { sum } from '../model.js';
import { areTogether, isNeeded, waysThrough } from './placement.js';
import { RELATED } from './tiers.js';
import { hasOnePosition } from './tokens.js';

/** By grade. */
const POINTS = [
  { whole: 21, start: 18, together: 17, apart: 9 },
  { whole: 20, start: 16, together: 15, apart: 8 },
  { whole: 14, start: 13, together: 12, apart: 7 },
  { whole: 11, start: 6, together: 5, apart: 4 },
  { whole: 10, start: 3, together: 2, apart: 1 },
  { whole: 0, start: 0, together: 0, apart: 0 },
];
const LEAST_FOR_WHOLE = 19;
const POINTS_PER_WORD = 32;

function pointsOf(grade, placement, weight) {
  const least = placement === 'whole' && grade <= RELATED ? LEAST_FOR_WHOLE : POINTS[grade].apart;
  return least + weight ** 2 * (POINTS[grade][placement] - least);
}

/** The fraction of a whole value. Where it is not the text as typed, the shorter value wins. */
function likeness(value, meanQuality) {
  const bytes = sum(value.tokens.filter(hasOnePosition).map(({ term }) => Buffer.byteLength(term)));
  return 0.5 + 0.49 * meanQuality - (meanQuality < 1 ? Math.min(bytes, 64) / 4096 : 0);
}

/** `words` come with their matches of that grade and the closer ones. */
function scoreInGrade(grade, words, values, { match, isProse }, relevance) {
  const main = words.filter(({ role }) => role === 'main');
  const found = main.filter(({ matches }) => matches.length > 0).length;
  if (found < (match === 'all' ? main.length : 1)) return 0;
  const fraction = relevance.of(words);
  const scores = [(isProse && found < main.length ? 0 : POINTS[grade].apart) + fraction];
  const typed = words.filter(({ role }) => role !== 'hint');
  for (const value of typed.every((word) => !isNeeded(word) || word.matches.length > 0) ? values : []) {
    const points = (placement) => pointsOf(grade, placement, relevance.weight(value.property));
    const ways = waysThrough(value, typed);
    const whole = ways.filter(({ end }) => end === value.length).sort((a, b) => b.quality - a.quality)[0];
    if (whole) scores.push(points('whole') + likeness(value, whole.quality / typed.length));
    else if (ways.length > 0) scores.push(points('start') + fraction);
    if (areTogether(value, typed)) scores.push(points('together') + fraction);
  }
  return (match === 'all' || isProse ? 0 : POINTS_PER_WORD * (found - 1)) + Math.max(...scores);
}

/** Before rounding. Each word comes with its `matches` among the document's `values`. */
export function scoreOf(words, values, meaning, relevance) {
  const grades = new Set(words.flatMap(({ matches }) => matches.map(({ grade }) => grade)));
  const upTo = (grade) =>
    words.map((word) => ({ ...word, matches: word.matches.filter((each) => each.grade <= grade) }));
  return Math.max(0, ...[...grades].map((grade) => scoreInGrade(grade, upTo(grade), values, meaning, relevance)));
}

/** The ranking signal for a score, in which the document's own breaks ties. */
export function signalOf(score, document) {
  return score > 0 ? Math.ceil(score * 2 ** 36) / 2 ** 36 + (document.score ?? 0) / 2 ** 44 : 0;
}
