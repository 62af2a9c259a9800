// The committed schemas, judged by a real validator on what a real YAML 1.2 parser makes of files.
import Ajv from 'ajv';
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { parse } from 'yaml';

const root = new URL('../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const list = (folder) => readdirSync(new URL(folder, root)).map((name) => folder + name);

// Requirements name keys that are listed a level up, which strictRequired cannot see.
const ajv = new Ajv({ strict: true, strictRequired: false, inlineRefs: false });
const sign = ajv.compile(JSON.parse(read('schemas/sign.schema.json')));
const panel = ajv.compile(JSON.parse(read('schemas/panel.schema.json')));
const board = ajv.compile(JSON.parse(read('schemas/board.schema.json')));

function assertValid(validate, path, options) {
  const valid = validate(parse(read(path), options));
  assert.ok(valid, `${path}: ${ajv.errorsText(validate.errors)}`);
}

test('every example is valid', () => {
  const scripts = list('examples/')
    .map((folder) => `${folder}/sign.yaml`)
    .filter((path) => existsSync(new URL(path, root)));
  assert.ok(scripts.length >= 3);
  scripts.forEach((path) => assertValid(sign, path));
});

test('every built-in profile is valid, alone and written in place', () => {
  const profiles = list('libdmdpack/panels/');
  assert.ok(profiles.length >= 6);
  for (const path of profiles) {
    assertValid(panel, path);
    assert.ok(sign({ display: { panel: parse(read(path)) }, pages: [{}] }), path);
  }
});

test('every built-in board is valid, alone, by name and written in place', () => {
  const profiles = list('libdmdpack/boards/');
  assert.ok(profiles.length >= 8);
  for (const path of profiles) {
    assertValid(board, path);
    for (const player of [parse(read(path)), path.match(/([^/]+)\.yaml$/)[1]]) {
      assert.ok(sign({ display: { panel: 'p10', player }, pages: [{}] }), path);
    }
  }
});

test('a board with an unknown key, a bad pin or too many is invalid', () => {
  assert.ok(board({ base: 'pico', card: 'none', inputs: 'none', led: 'GP3', flash: '16 MB' }));
  for (const slip of [{ lane: 1 }, { led: 'x' }, { card: 3 }, { addresses: [1, 2, 3, 4, 5, 6] }]) {
    assert.ok(!board({ base: 'pico', ...slip }), JSON.stringify(slip));
  }
});

test('loose spellings are valid, whether or not the editor merges <<', () => {
  assertValid(sign, 'tests/schema/loose.yaml', { merge: true });
  assertValid(sign, 'tests/schema/loose.yaml', { merge: false });
});

const withPage = (page) => `{display: {panel: p10}, pages: [${page}]}`;
const withWhen = (when) => `{display: {panel: p10}, programs: [{when: ${when}, pages: [{}]}]}`;

// Each is a good script, and the same with one slip.
const slips = [
  [withPage('{text: A}'), 'text', 'txet'],
  [withPage('{text: A}'), 'display', 'screen'],
  [withPage('{text: A}'), 'panel: p10', 'grid: 2x1'],
  [withPage('{text: A}'), 'p10', 'p10, grid: two'],
  [withPage('{text: A}'), 'p10', 'p10, rotate: 45'],
  [withPage('{text: A}'), 'p10', '{base: p10, lite: 0}'],
  [withPage('{text: A}'), 'pages', 'fps: 0, pages'],
  [withPage('{text: A}'), 'pages', 'programs: [{pages: [{}]}], pages'],
  [withPage('{text: A}'), ', pages: [{text: A}]', ''],
  [withPage('{text: A}'), '{text: A}', ''],
  [withPage('{color: green}'), 'green', 'gren'],
  [withPage('{scroll: left}'), 'left', 'sideways'],
  [withPage('{duration: 3s}'), '3s', 'long'],
  [withPage('{enter: iris open}'), 'open', 'left'],
  [withPage('{text: [{text: A, color: red}]}'), 'color', 'size'],
  [withPage('{zones: [{box: [0, 0, 8, 8]}]}'), ', 8]', ']'],
  [withPage('{zones: [{box: [0, 0, 8, 8]}]}'), 'box: [0, 0, 8, 8]', 'text: A'],
  [withWhen('{time: 09:00-17:00}'), '09:00-17:00', '9-5'],
  [withWhen('{days: mon-fri}'), 'mon-fri', 'never'],
];

test('one slip makes a script invalid', () => {
  for (const [script, good, bad] of slips) {
    assert.ok(sign(parse(script)), script);
    assert.ok(!sign(parse(script.replace(good, bad))), `${script} with ${bad}`);
  }
});

test('a profile with an unknown key or a bad map is invalid', () => {
  assert.ok(panel({ size: '8x8', map: { clock: 'y1:8 x1:8' } }));
  assert.ok(!panel({ size: '8x8', map: { clock: 'q1:8' } }));
  assert.ok(!panel({ size: '8x8', mop: {} }));
});

test('editors get hover text and values to offer', () => {
  const { style, page } = sign.schema.definitions;
  for (const key of [...Object.values(style.properties), page.properties.text]) {
    assert.ok(key.description ?? key.$ref);
  }
  assert.deepEqual(style.properties.align.anyOf[0].enum, ['center', 'left', 'right']);
});
