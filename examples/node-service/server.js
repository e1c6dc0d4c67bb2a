// An HTTP search service for notes: node examples/node-service/server.js DIRECTORY [PORT]
import { once } from 'node:events';
import { createServer } from 'node:http';
import { AppSearchError, defineDocument, highlightHtml, openSession } from 'fondant-search';

const MAX_BODY_BYTES = 1 << 20;
const STATUS_BY_CODE = { INVALID_ARGUMENT: 400, NOT_FOUND: 404, OUT_OF_SPACE: 507 };

const Note = defineDocument('Note', {
  title: { type: 'string', indexing: 'prefixes', language: 'en', cardinality: 'required' },
  text: { type: 'string', indexing: 'prefixes', language: 'en' },
});

const [path, port = '8080'] = process.argv.slice(2);
if (!path) {
  console.error('Usage: node server.js DIRECTORY [PORT]');
  process.exit(2);
}
const session = await openSession({ database: 'notes', path });
await session.setSchema({ schemas: [Note] });

function refuse(status, message) {
  return Object.assign(new Error(message), { status });
}

async function search(text) {
  const results = session.searchText(text, { typos: 'auto', snippetCount: 10, maxSnippetSize: 120 });
  const [page, count] = await Promise.all([results.getNextPage(), results.getCount()]);
  const hits = page.map((hit) => ({
    id: hit.document.id,
    titleHtml: highlightHtml(hit, 'title'),
    snippetHtml: highlightHtml(hit, 'text', { snippet: true }),
  }));
  return { count, hits };
}

async function readNote(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw refuse(413, `A note has a limit of ${MAX_BODY_BYTES} bytes`);
  try {
    const { title, text, ...others } = JSON.parse(Buffer.concat(chunks));
    if (Object.keys(others).length > 0) throw new Error(`it also has ${Object.keys(others).join(', ')}`);
    return { title, text };
  } catch (error) {
    throw refuse(400, `The body must be JSON with a title and a text: ${error.message}`);
  }
}

async function route(request) {
  // A page in a browser can point a name of its own at this address, so other names are turned away.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host)) throw refuse(403, 'Unknown host');
  const { pathname, searchParams } = new URL(`http://localhost${request.url}`);
  if (pathname === '/search' && request.method === 'GET') return search(searchParams.get('q') ?? '');
  if (!pathname.startsWith('/notes/')) throw refuse(404, 'There is only GET /search?q=TEXT and /notes/ID');

  const id = decodeURIComponent(pathname.slice('/notes/'.length));
  if (request.method === 'GET') {
    const found = await session.getByDocumentId({ ids: [id] });
    found.checkSuccess();
    return { id, ...found.successes.get(id).properties };
  }
  if (request.method === 'PUT') (await session.put([Note.create({ id, ...(await readNote(request)) })])).checkSuccess();
  else if (request.method === 'DELETE') (await session.remove({ ids: [id] })).checkSuccess();
  else throw refuse(405, 'A note takes GET, PUT and DELETE');
  return { id };
}

function statusOf(error) {
  if (error instanceof AppSearchError) return STATUS_BY_CODE[error.code] ?? 500;
  return error instanceof URIError ? 400 : (error.status ?? 500);
}

const server = createServer(async (request, response) => {
  const [status, body] = await route(request).then(
    (answer) => [200, answer],
    (error) => [statusOf(error), { error: error.message }],
  );
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close(() => session.close()));
await once(server.listen(Number(port), '127.0.0.1'), 'listening');
console.log(`Listening on http://127.0.0.1:${server.address().port}`);
