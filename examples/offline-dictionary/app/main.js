// Connects the page's controls to the dictionary. The build defines HAS_MINISEARCH.
import { Comparison, loadMiniSearch, timedSearch } from './comparison.js';
import { openDictionary } from './dictionary.js';
import { byId, formatCount, hideProgress, showError, showProgress } from './dom.js';
import { showAnswer, showWelcome } from './view.js';

const PAGE_SIZE = 10;
const MAX_HITS = 250;

const input = byId('query');
const engines = {};
const comparison = new Comparison();
let filters = {};
let limit = PAGE_SIZE;
let isSearching = false;
let isOutdated = false;
let miniSearchLoading;

/** One search runs at a time. Keys that are pressed meanwhile lead to one more, for the latest text. */
async function refresh() {
  isOutdated = true;
  if (isSearching || !engines.Fondant) return;
  isSearching = true;
  while (isOutdated) {
    isOutdated = false;
    await search().catch((error) => showError(error.message));
  }
  isSearching = false;
}

async function search() {
  const query = { text: input.value.trim(), typos: byId('typos').checked, filters, limit };
  const isComparing = byId('compare').checked && engines.MiniSearch;
  if (!isComparing) byId('comparison').hidden = true;
  if (!query.text) return showWelcome();
  const engine = isComparing ? document.querySelector('[name=engine]:checked').value : 'Fondant';
  const answer = await timedSearch(engines, engine, query);
  showAnswer(query, answer, await engines.Fondant.relatedWords(answer.hits.map(({ id }) => id)));
  byId('error').textContent = '';
  if (isComparing) await comparison.show(engines, { ...query, limit: PAGE_SIZE }, () => isOutdated);
}

function startOver() {
  limit = PAGE_SIZE;
  if (!input.value.trim()) filters = {};
  return refresh();
}

function readAddress() {
  input.value = new URLSearchParams(location.search).get('q') ?? '';
  filters = {};
  return startOver();
}

function followLink(event) {
  const link = event.target.closest('a[href^="?"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  writeAddress();
  history.pushState(null, '', link.href);
  readAddress();
  scrollTo(0, 0);
  // On a phone, focus in the box would raise the keyboard over the answer.
  (matchMedia('(pointer: coarse)').matches ? byId('main') : input).focus({ preventScroll: true });
}

function writeAddress() {
  history.replaceState(null, '', input.value ? `?${new URLSearchParams({ q: input.value })}` : './');
}

function toggleFacet({ target }) {
  const button = target.closest('button');
  if (!button) return;
  const { [button.name]: chosen, ...others } = filters;
  filters = chosen === undefined ? { ...others, [button.name]: Number(button.value) } : others;
  startOver();
}

async function showMore() {
  const firstNew = limit;
  limit = Math.min(limit + 2 * PAGE_SIZE, MAX_HITS);
  await refresh();
  byId('hits').children[firstNew]?.focus();
  if (limit === MAX_HITS) byId('more').hidden = true;
}

async function toggleComparison() {
  miniSearchLoading ??= loadMiniSearch(engines.Fondant);
  try {
    engines.MiniSearch = await miniSearchLoading;
    refresh();
  } catch (error) {
    miniSearchLoading = undefined;
    byId('compare').checked = false;
    showError(error.message);
  }
}

function moveByKey(event) {
  const stops = [input, ...(byId('answer').hidden ? [] : byId('hits').children)];
  const current = stops.findIndex((stop) => stop.contains(event.target));
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const isShortcut = (event.key === '/' || event.key === 'Escape') && event.target !== input;
  const next = isShortcut ? input : step && current >= 0 && stops[current + step];
  if (!next || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  next.focus();
  if (isShortcut) input.select();
}

function showDownload(received, total) {
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  if (received === total) showProgress('Storing the dictionary on this device…');
  else showProgress(`Downloading the dictionary, once: ${megabytes(received)} MB`, received, total);
}

async function keepForOffline() {
  await navigator.serviceWorker.register('service-worker.js');
  await navigator.serviceWorker.ready;
  byId('offline').hidden = false;
}

async function start() {
  readAddress();
  showProgress('Opening the dictionary…');
  engines.Fondant = await openDictionary(showDownload);
  hideProgress();
  byId('size').textContent = `${formatCount(engines.Fondant.size)} entries`;
  byId('compare').disabled = !HAS_MINISEARCH;
  refresh();
  // Where a browser allows no service worker, the page still searches; it only does not promise more.
  keepForOffline().catch((error) => console.warn(`Not available offline: ${error.message}`));
}

input.addEventListener('input', startOver);
input.addEventListener('change', writeAddress);
byId('form').addEventListener('submit', (event) => {
  event.preventDefault();
  byId('hits').firstElementChild?.focus();
});
byId('typos').addEventListener('change', startOver);
byId('compare').addEventListener('change', toggleComparison);
byId('comparison').addEventListener('change', startOver);
byId('facets').addEventListener('click', toggleFacet);
byId('more').addEventListener('click', showMore);
addEventListener('click', followLink);
addEventListener('keydown', moveByKey);
addEventListener('popstate', readAddress);
if (matchMedia('(pointer: fine)').matches) input.focus();
start().catch((error) => showError(`The dictionary could not be opened. ${error.message} Reload to try again.`));
