/** The service worker. It keeps a copy of the page's own files, and answers from it when the server cannot. */

/** The build gives these. The version changes with any file's content. */
declare const FILES: readonly string[];
declare const VERSION: string;

/** What is used of a service worker's events, whose own types clash with the page's. */
interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const PREFIX = `dmdpack ${location.href} `;
const CACHE = PREFIX + VERSION;

async function store(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: 'no-cache' })));
}

async function dropOlder(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

async function answer(request: Request): Promise<Response> {
  return fetch(request).catch(
    async () => (await caches.match(request, { cacheName: CACHE, ignoreSearch: true })) ?? Response.error(),
  );
}

function on(name: string, listener: (event: WorkerEvent) => void): void {
  addEventListener(name, (event) => listener(event as WorkerEvent));
}

on('install', (event) => event.waitUntil(store()));
on('activate', (event) => event.waitUntil(dropOlder()));
on('fetch', (event) => event.respondWith(answer(event.request)));

export {};
