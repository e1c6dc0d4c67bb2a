// Draws the answer to a query.
import { byId, element, formatCount, formatTime } from './dom.js';
import { FACETS } from './schema.js';

const MAX_FACET_VALUES = 9;
/** A screen reader hears the count once typing pauses, and not for every key. */
const ANNOUNCE_DELAY_MS = 500;

let announcement;

export function showAnswer(query, answer, related) {
  const { hits, count, facets, milliseconds, engine } = answer;
  const found = `${count === 0 ? 'No' : formatCount(count)} ${count === 1 ? 'entry' : 'entries'}`;
  byId('welcome').hidden = true;
  byId('answer').hidden = false;
  byId('answer').dataset.query = query.text;
  byId('count').textContent = found;
  byId('time').textContent = `${engine} · ${formatTime(milliseconds)}`;
  byId('hits').replaceChildren(...hits.map((hit) => entry(hit, related.get(hit.id) ?? [])));
  byId('nothing').hidden = count > 0;
  byId('more').hidden = hits.length === count || hits.length < query.limit;
  for (const name of Object.keys(FACETS)) showFacet(name, facets[name], query.filters[name]);
  announce(found);
}

export function showWelcome() {
  byId('welcome').hidden = false;
  byId('answer').hidden = true;
  announce('');
}

function announce(message) {
  clearTimeout(announcement);
  announcement = setTimeout(() => byId('announcer').replaceChildren(message), ANNOUNCE_DELAY_MS);
}

function entry({ words, definition, examples, partOfSpeech, topic, parentWord }, related) {
  const part = FACETS.partOfSpeech[partOfSpeech];
  const isHierarchy = part === 'noun' || part === 'verb';
  const broader = isHierarchy && parentWord ? [parentWord] : [];
  const close = new Set(isHierarchy || !parentWord ? related : [parentWord, ...related]);
  return element(
    'li',
    { className: 'entry', tabIndex: -1 },
    element(
      'div',
      { className: 'headline' },
      element(
        'h3',
        {},
        words.flatMap((word, index) => (index > 0 ? [', ', ...marked(word)] : marked(word))),
      ),
      element('span', { className: 'grammar' }, element('i', {}, part), ` · ${FACETS.topic[topic]}`),
    ),
    element('p', { className: 'definition' }, marked(definition)),
    examples.some(({ text }) => text) && element('p', { className: 'examples' }, marked(examples)),
    element('div', { className: 'related' }, links('Broader', broader), links('Related', [...close])),
  );
}

function marked(segments) {
  return segments.map(({ text, isMatch }) => (isMatch ? element('mark', {}, text) : text));
}

function links(label, words) {
  const link = (word) => element('a', { href: `?${new URLSearchParams({ q: word })}` }, word);
  return words.length > 0 && element('p', {}, element('span', {}, label), words.map(link));
}

function showFacet(name, counts, chosen) {
  const group = byId(name);
  const focused = group.contains(document.activeElement) ? document.activeElement.value : undefined;
  // A choice that leaves no matches stays in the list, so that it can be undone.
  const shown = counts.length === 0 && chosen !== undefined ? [{ value: chosen, count: 0 }] : counts;
  const buttons = shown.slice(0, MAX_FACET_VALUES).map(({ value, count }) => {
    const total = element('span', { className: 'tally' }, formatCount(count));
    const button = element('button', { type: 'button', name, value }, `${FACETS[name][value]} `, total);
    button.setAttribute('aria-pressed', value === chosen);
    return button;
  });
  group.replaceChildren(...buttons);
  group.parentElement.hidden = buttons.length === 0;
  buttons.find(({ value }) => value === focused)?.focus();
}
