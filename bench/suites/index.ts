import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Suite {
  title: string;
  run(report: Report, settings: Settings): Promise<void>;
}

/** Modules load late, after the peers are installed. */
function suite(title: string, load: () => Promise<Pick<Suite, 'run'>>): Suite {
  return { title, run: async (report, settings) => (await load()).run(report, settings) };
}

export const SUITES: Record<string, Suite> = {
  keystrokes: suite('Keystrokes', () => import('./keystrokes.js')),
  chromium: suite('Keystrokes in Chromium', () => import('./chromium.js')),
  wordnet: suite('WordNet', async () => ({ run: (await import('./text.js')).runWordNet })),
  mail: suite('Mail', async () => ({ run: (await import('./text.js')).runMail })),
  storage: suite('Opening and size on disk', () => import('./storage.js')),
  scale: suite('Ten times WordNet', () => import('./scale.js')),
  updates: suite('Replacing documents', () => import('./updates.js')),
  puts: suite('Single and bulk puts', () => import('./puts.js')),
  command: suite('Indexing a file with the command', () => import('./command.js')),
  cliffs: suite('Upkeep and cliffs', () => import('./cliffs.js')),
  join: suite('Joins', () => import('./join.js')),
  range: suite('A numeric range with a word', () => import('./range.js')),
  vectors: suite('Vectors', () => import('./vectors.js')),
  facets: suite('Facets', () => import('./facets.js')),
  synonyms: suite('Many synonyms', () => import('./synonyms.js')),
  platform: suite('The platform host', () => import('./platform.js')),
  kernels: suite('WebAssembly against JavaScript', () => import('./kernels.js')),
  size: suite('Download size', () => import('./download.js')),
  names: suite('Finding an entry by its name', () => import('./names.js')),
  relevance: suite('Relevance', () => import('./relevance.js')),
};
