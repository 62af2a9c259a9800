// Serves a folder to this computer only.  node tools/serve.js FOLDER PORT
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const LOOPBACK = '127.0.0.1';

const TYPES = {
  '.css': 'text/css',
  '.gif': 'image/gif',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

const [site, port] = process.argv.slice(2);

// A request is looked up among these, and never made into a path.
const files = new Map(
  readdirSync(site, { recursive: true })
    .filter((path) => extname(path) in TYPES)
    .map((path) => [encodeURI(`/${path}`), join(site, path)]),
).set('/', join(site, 'index.html'));

const server = createServer((request, response) => {
  const file = files.get(request.url.split('?')[0]) ?? '';
  try {
    const body = readFileSync(file);
    response.writeHead(200, { 'Content-Type': TYPES[extname(file)], 'Cache-Control': 'no-cache' }).end(body);
  } catch {
    response.writeHead(404).end('Not found\n');
  }
});
server.on('error', ({ code, message }) => {
  console.error(
    code === 'EADDRINUSE' ? `editor: port ${port} is in use; choose another with --port` : `editor: ${message}`,
  );
  process.exit(1);
});
server.listen(Number(port), LOOPBACK, () => {
  console.log(`The editor is at http://${LOOPBACK}:${server.address().port}/ (Ctrl+C stops it)`);
});
