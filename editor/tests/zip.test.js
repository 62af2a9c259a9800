// Zips as other programs make them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { zipSync } from 'fflate';
import { importSource } from './support/native.js';

const { readZip } = await importSource('project/zip.ts');

const script = (image) => Buffer.from(`display: {panel: p10}\npages: [{image: ${image}}]\n`);
const PICTURE = Buffer.from('a picture');

async function namesIn(zip) {
  const { script: main, files } = await readZip(new Blob([zip]));
  return [main, ...[...files.keys()].filter((path) => path !== main).sort()];
}

/** A zip whose picture has these bytes for a name, and no flag to say how to read them. */
function withRawName(name, rawName) {
  const standIn = '@'.repeat(rawName.length);
  const zip = Buffer.from(zipSync({ 'sign.yaml': script(name), [standIn]: PICTURE }, { level: 0 }));
  return Buffer.from(zip.toString('latin1').replaceAll(standIn, rawName.toString('latin1')), 'latin1');
}

test('top folders and the litter of macOS and Windows are left out', async () => {
  const zip = zipSync({
    'a/': new Uint8Array(),
    'a/b/sign.yaml': script('art/x.png'),
    'a/b/art/x.png': PICTURE,
    'a/.DS_Store': PICTURE,
    'a/b/art/Thumbs.db': PICTURE,
    '__MACOSX/a/b/._sign.yaml': PICTURE,
    'a\\b\\empty\\': new Uint8Array(),
  });
  assert.deepEqual(await namesIn(zip), ['sign.yaml', 'art/x.png']);
});

test('a name is read as the script spells it', async () => {
  for (const [name, raw] of [
    ['café.png', Buffer.from('cafe\u0301.png')],
    ['café.png', Buffer.from('caf\x82.png', 'latin1')],
    ['чай.png', Buffer.from('\xe7\xa0\xa9.png', 'latin1')],
    ['表.png', Buffer.from('\x95\x5c.png', 'latin1')],
  ]) {
    assert.deepEqual(await namesIn(withRawName(name, raw)), ['sign.yaml', name]);
  }
});

test('a script of another name becomes sign.yaml, and one in a folder keeps its neighbours', async () => {
  assert.deepEqual(await namesIn(zipSync({ 'panel.yaml': Buffer.from('base: p10'), 'Shop.YML': script('x') })), [
    'sign.yaml',
    'panel.yaml',
  ]);
  assert.deepEqual(await namesIn(zipSync({ 'shop/sign.yaml': script('../x.png'), 'x.png': PICTURE })), [
    'shop/sign.yaml',
    'x.png',
  ]);
});

test('a zip that cannot be used is refused with the cause', async () => {
  const damaged = Buffer.from(zipSync({ 'sign.yaml': script('x'), 'x.png': PICTURE }, { level: 0 }));
  damaged[damaged.indexOf(PICTURE)] ^= 1;
  await assert.rejects(namesIn(damaged), /x\.png is damaged/);
  await assert.rejects(namesIn(PICTURE), /not a zip/);
  await assert.rejects(namesIn(zipSync({ 'x.png': PICTURE })), /no sign\.yaml.*unzip it/);
  await assert.rejects(namesIn(zipSync({ 'sign.yaml': script('x'), '..\\x.png': PICTURE })), /outside its folder/);
});
