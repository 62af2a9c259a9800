// Writes the scripts that src/compiler/client.ts loads: node assets.js STAGE OUTPUT
// STAGE holds editor.wasm, fonts/, firmware/ and zoneinfo/.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gzipSync } from 'node:zlib';
import { bundle } from '../tools/bundle.js';

const [stage, output] = process.argv.slice(2);

/**
 * @param {string} folder within the stage
 * @returns {string[]}
 */
function filesIn(folder) {
  return readdirSync(join(stage, folder), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
    .sort();
}

/**
 * @param {string} script
 * @param {unknown} parcel
 */
function writeParcel(script, parcel) {
  writeFileSync(join(output, script), `document.currentScript.parcel = ${JSON.stringify(parcel)};\n`);
}

const singles = [...filesIn('fonts'), ...filesIn('firmware').filter((name) => !name.endsWith('.txt'))];
const groups = {
  'module.js': ['editor.wasm'],
  'zones.js': filesIn('zoneinfo'),
  ...Object.fromEntries(singles.map((name) => [`${name.replace('/', '-')}.js`, [name]])),
};

mkdirSync(output, { recursive: true });
const scripts = {};
for (const [script, names] of Object.entries(groups)) {
  const contents = names.map((name) => readFileSync(join(stage, name)));
  writeParcel(script, gzipSync(Buffer.concat(contents), { level: constants.Z_BEST_COMPRESSION }).toString('base64'));
  scripts[script] = names.map((name, index) => [name, contents[index].length]);
}
writeParcel('core.js', { worker: (await bundle('src/compiler/worker/main.ts')).text, scripts });
