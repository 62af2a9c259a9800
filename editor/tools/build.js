// Writes the page into a folder that already has compiler/.  node tools/build.js FOLDER DMDPACK
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, EDITOR } from './bundle.js';
import { gatherExamples } from './examples.js';
import { notice, packageNotices } from './licenses.js';

const [site, dmdpack] = process.argv.slice(2);

for (const name of readdirSync(site).filter((entry) => entry !== 'compiler')) {
  rmSync(join(site, name), { recursive: true });
}
cpSync(join(EDITOR, 'public'), site, { recursive: true });

const examples = gatherExamples(dmdpack, join(site, 'gallery'));
const page = await bundle('src/main.ts', { define: { EXAMPLES: JSON.stringify(examples) } });
writeFileSync(join(site, 'editor.js'), page.text);
writeFileSync(join(site, 'editor.css'), (await bundle('src/style/index.css')).text);

const notices = [
  notice('dmdpack (MIT)', join(EDITOR, '../LICENSE')),
  ...packageNotices(page.inputs),
  notice('In compiler/', join(site, 'compiler/LICENSES.txt')),
];
// The byte order mark tells a browser that it is UTF-8.
writeFileSync(join(site, 'LICENSES.txt'), `\ufeff${notices.join('')}`);

const files = readdirSync(site, { recursive: true })
  .filter((path) => statSync(join(site, path)).isFile())
  .sort();
const version = files.reduce((hash, path) => hash.update(readFileSync(join(site, path))), createHash('sha256'));
const define = { FILES: JSON.stringify(['./', ...files]), VERSION: JSON.stringify(version.digest('hex')) };
writeFileSync(join(site, 'offline.js'), (await bundle('src/offline.ts', { define })).text);
