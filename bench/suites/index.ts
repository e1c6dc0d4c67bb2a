// Each suite is a function of a report to fill and the run's settings. Modules load late, after the peers are installed.

function suite(title, module, name = 'run') {
  return { title, run: async (report, settings) => (await import(module))[name](report, settings) };
}

export const SUITES = {
  wordnet: suite('WordNet', './text.js', 'runWordNet'),
  mail: suite('Mail', './text.js', 'runMail'),
  storage: suite('Opening and size on disk', './storage.js'),
  scale: suite('Ten times WordNet', './scale.js'),
  updates: suite('Replacing documents', './updates.js'),
  puts: suite('Single and bulk puts', './puts.js'),
  join: suite('Joins', './join.js'),
  range: suite('A numeric range with a word', './range.js'),
  vectors: suite('Vectors', './vectors.js'),
  facets: suite('Facets', './facets.js'),
  keystrokes: suite('Keystrokes', './keystrokes.js'),
  platform: suite('The platform host', './platform.js'),
  kernels: suite('WebAssembly against JavaScript', './kernels.js'),
  chromium: suite('In Chromium', './chromium.js'),
  size: suite('Download size', './download.js'),
  relevance: suite('Relevance', './relevance.js'),
};
