// Keeps the page itself for offline use; the dictionary is in Fondant's own storage. The build defines FILES.
const CACHE = 'offline-dictionary';
const urls = ['./', ...FILES].map((file) => new URL(file, location).href);

async function keepFiles() {
  const cache = await caches.open(CACHE);
  await cache.addAll(urls);
  for (const request of await cache.keys()) if (!urls.includes(request.url)) await cache.delete(request);
  await self.skipWaiting();
}

/** The network comes first, so that a new build shows at once. */
async function answer(request, url) {
  const cache = await caches.open(CACHE);
  try {
    const response = await fetch(request);
    if (response.ok) await cache.put(url, response.clone());
    return response;
  } catch {
    return (await cache.match(url)) ?? Response.error();
  }
}

self.addEventListener('install', (event) => event.waitUntil(keepFiles()));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('fetch', (event) => {
  const [url] = event.request.url.split(/[?#]/);
  if (urls.includes(url)) event.respondWith(answer(event.request, url));
});
