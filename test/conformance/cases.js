import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('cases/', import.meta.url);

/**
 * One recorded result contradicts the rules. The cosine of d1 is -0.43, and the case's next step confirms that the
 * search does not match it, yet Icing leaves it out of the negation too. The recording stays as it is; tests expect
 * what the rules give.
 */
export const ERRATUM = {
  name: 'embeddings: hybrid queries',
  query: 'NOT semanticSearch(getEmbeddingParameter(0), 0.013)',
  missingResult: 'd1',
};

/** Every case as `{ name, steps }`, named "topic: case". */
export function loadCases() {
  const cases = readdirSync(FOLDER)
    .sort()
    .flatMap((file) =>
      JSON.parse(readFileSync(new URL(file, FOLDER), 'utf8')).map(({ name, steps }) => ({
        name: `${file.replace('.json', '')}: ${name}`,
        steps,
      })),
    );
  const { steps } = cases.find(({ name }) => name === ERRATUM.name);
  steps.find(({ query }) => query === ERRATUM.query).expect.results.push(ERRATUM.missingResult);
  return cases;
}
