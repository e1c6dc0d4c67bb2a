// Each suite is a function of a report to fill and the run's settings. Modules load late, after the peers are installed.

function suite(title, module, name = 'run') {
  return { title, run: async (report, settings) => (await import(module))[name](report, settings) };
}

export const SUITES = {
  wordnet: suite('WordNet', './text.js', 'runWordNet'),
  mail: suite('Mail', './text.js', 'runMail'),
  relevance: suite('Relevance', './relevance.js'),
};
