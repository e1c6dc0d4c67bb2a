import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.mjs': 'text/javascript' };

/**
 * A static site on loopback. A route that ends in a slash names a folder; any other is `{ body, headers }`, or a
 * function from the request's body to that. `requests` lists the paths that were asked for.
 */
export async function serve(routes, commonHeaders = {}) {
  const requests = [];
  const answer = async (pathname, request) => {
    const route = routes[pathname];
    if (typeof route === 'function') return route(Buffer.concat(await request.toArray()).toString());
    if (route) return route;
    const prefix = Object.keys(routes).find((key) => key.endsWith('/') && pathname.startsWith(key));
    return { body: await readFile(join(routes[prefix], pathname.slice(prefix.length))) };
  };
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    requests.push(pathname);
    try {
      const { body, headers } = await answer(pathname, request);
      const type = TYPES[extname(pathname)] ?? 'application/octet-stream';
      response.writeHead(200, { 'content-type': type, ...commonHeaders, ...headers }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, routes, requests, close };
}
