// The exact ten nearest vectors by cosine.
import { create, insert, search } from '@orama/orama';
import { Random } from '../../test/support/random.js';
import { firstIds, IDS_ONLY, open } from '../engines/fondant.js';
import { entriesOf, labelOf, THREADS, type Thread } from '../engines/index.js';
import type { OramaResults } from '../engines/orama.js';
import { answersOf, race } from '../harness/rounds.js';
import type { Awaitable } from '../harness/timing.js';
import { type Prepared, workload } from '../harness/workloads.js';
import { reportAgainstPeer } from '../report/against-peer.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type Nearest = (query: Float32Array) => Awaitable<string[]>;

interface Input {
  engine: Thread | 'orama';
  count: number;
}

const DIMENSIONS = 384;
const QUERY_COUNT = 5;
/** Orama sorts all that pass its threshold. This one spares it 97% of them and loses none of the best ten. */
const ORAMA_THRESHOLD = 0.1;
/** Sums in 32 bits may order two cosines that are this close either way. */
const TOLERANCE = 1e-5;

function randomVectors(count: number, seed: number): Float32Array[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => new Float32Array(DIMENSIONS).map(() => random.next() - 0.5));
}

function generate(count: number): { vectors: Float32Array[]; queries: Float32Array[] } {
  return { vectors: randomVectors(count, 5), queries: randomVectors(QUERY_COUNT, 6) };
}

async function buildFondant(vectors: Float32Array[], thread: Thread): Promise<Nearest> {
  const session = await open({ thread });
  const embedding = (values: Float32Array) => ({ values, modelSignature: 'random' });
  const properties = { vector: { type: 'embedding', indexing: 'similarity' } } as const;
  await session.setSchema({ schemas: [{ schemaType: 'Point', properties }] });
  const point = (values: Float32Array, at: number) => ({
    schemaType: 'Point',
    id: String(at),
    properties: { vector: embedding(values) },
  });
  (await session.put(vectors.map(point))).checkSuccess();
  const spec = {
    ...IDS_ONLY,
    rankingStrategy: { expression: 'sum(this.matchedSemanticScores(getEmbeddingParameter(0)))' },
  };
  return (query) =>
    firstIds(
      session.search('semanticSearch(getEmbeddingParameter(0))', { ...spec, embeddingParameters: [embedding(query)] }),
    );
}

function buildOrama(vectors: Float32Array[]): Nearest {
  const database = create({ schema: { vector: `vector[${DIMENSIONS}]` } });
  for (const [at, vector] of vectors.entries()) insert(database, { id: String(at), vector: [...vector] });
  const options = { mode: 'vector', similarity: ORAMA_THRESHOLD, limit: 10, includeVectors: true } as const;
  return (value) =>
    (search(database, { ...options, vector: { value, property: 'vector' } }) as OramaResults).hits.map(({ id }) => id);
}

/** Runs in a process of its own. */
export async function setUp({ engine, count }: Input): Promise<Prepared<string[]>> {
  const { vectors, queries } = generate(count);
  const nearest = engine === 'orama' ? buildOrama(vectors) : await buildFondant(vectors, engine);
  return { workloads: [workload(queries, nearest)] };
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < DIMENSIONS; i++) sum += a[i] * b[i];
  return sum;
}

/** For each query, a function that tells whether some ids are the ten nearest, in order. */
function judges(count: number): ((ids: string[]) => boolean)[] {
  const { vectors, queries } = generate(count);
  const norms = vectors.map((vector) => Math.sqrt(dot(vector, vector)));
  return queries.map((query) => {
    const norm = Math.sqrt(dot(query, query));
    const cosines = Float64Array.from(vectors, (vector, at) => dot(vector, query) / (norms[at] * norm));
    const best = cosines.toSorted().slice(-10).reverse();
    return (ids) =>
      new Set(ids).size === 10 && ids.every((id, rank) => Math.abs(cosines[Number(id)] - best[rank]) < TOLERANCE);
  });
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const count = settings.isQuick ? 5000 : 100_000;
  const outcomes = await race(settings.among([...THREADS, 'orama']), settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, count }),
  });
  const isRight = judges(count);
  for (const [engine, outcome] of entriesOf(outcomes)) {
    if (!answersOf(outcome, 0).every((ids, i) => isRight[i](ids)))
      report.wrong(labelOf(engine), ['missed the ten nearest']);
  }
  const corner = `${figure(count)} vectors of ${DIMENSIONS} floats, µs`;
  reportAgainstPeer(report, outcomes, { corner, cases: [{ label: 'The exact ten nearest' }], peer: 'orama', goal: 5 });
}
