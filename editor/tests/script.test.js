// Reading and changing scripts: completion, new pages and fonts, and fitting the examples to other panels.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { parse } from 'yaml';
import { DMDPACK, folderWith, importSource, ROOT, SITE } from './support/native.js';

const { complete } = await importSource('script/assist.ts');
const { appendFont, appendInclude, appendPage } = await importSource('script/append.ts');
const { refit } = await importSource('script/refit.ts');
const { WallClock } = await importSource('preview/clock.ts');

const schema = JSON.parse(readFileSync(join(ROOT, 'schemas/sign.schema.json')));

const KNOWN = {
  fileNames: () => ['a.png', 'b.csv', 'c.yaml'],
  names: (key) => (key === 'fonts' ? ['Mine'] : ['branch']),
  icons: () => [{ name: 'cup', keywords: 'coffee tea' }],
};

/** What is offered at the | in `text`. */
function offered(text) {
  const context = new CompletionContext(EditorState.create({ doc: text.replace('|', '') }), text.indexOf('|'), true);
  return (
    complete(context, { schema: () => schema, ...KNOWN })?.options.map(
      ({ label }) => label,
    ) ?? []
  );
}

test('completion offers what may be written at the cursor', () => {
  for (const [text, wanted, unwanted] of [
    ['|', 'display', 'panel'],
    ['display:\n  panel: p10\n  |\npages: []', 'grid', 'panel'],
    ['display: {panel: p10}\npa|', 'pages', 'display'],
    ['display:\n  Panel: hub|', 'hub75-64x32', 'grid'],
    ['pages:\n  - |', 'text', 'box'],
    ['pages:\n  - text: a\n    al|\n    font: bold', 'align', 'font'],
    ['pages:\n  - zones:\n      - {text: a, |}', 'box', 'text'],
    ['pages:\n  - {text: a, enter: push l|}', 'push left', 'red'],
    ['pages:\n  - text: [{text: a, colour: |}]', 'amber', 'font'],
    ['pages:\n  - image: |', 'a.png', 'b.csv'],
    ['fonts:\n  mine: {fi|}', 'file', 'text'],
    ['pages:\n  - font: |', 'Mine', 'a.png'],
    ['pages:\n  - stack:\n      - {timer: a, |}', 'height', 'box'],
    ['pages:\n  - message: {|}', 'characters', 'digits'],
    ['pages:\n  - table: {file: |}', 'b.csv', 'a.png'],
    ['pages:\n  - table: {columns: [{icon: |}]}', 'cup', 'a.png'],
    ['pages:\n  - icon: cof|', 'coffee', 'cup'],
    ['pages:\n  - include: |', 'c.yaml', 'b.csv'],
    ['pages:\n  - text: "In ${|}"', 'branch', 'text'],
  ]) {
    const labels = offered(text);
    assert.ok(labels.includes(wanted) && !labels.includes(unwanted), `${text}\ngave ${labels}`);
  }
  assert.deepEqual(offered('# a note, di|'), []);
  assert.deepEqual(offered('pages:\n  - text: "a, co|"'), []);
});

test('a new page goes last in any style of list, and nothing else changes', () => {
  for (const [text, program, expected] of [
    ['pages:\n- a  # note\n\nfps: 5', 0, 'pages:\n- a  # note\n- N\n\nfps: 5'],
    ['pages:\n    - text: |\n        a\nfps: 5', 0, 'pages:\n    - text: |\n        a\n    - N\nfps: 5'],
    ['pages: [a, {text: b}, ] # note', 0, 'pages: [a, {text: b}, N, ] # note'],
    ['pages: []', 0, 'pages: [N]'],
    ['pages:\nfps: 5', 0, 'pages:\n  - N\nfps: 5'],
    ['fps: 5\n', 0, 'fps: 5\n\npages:\n  - N\n'],
    [
      'programs:\n  - pages: [a]\n  - pages:\n      - b\n',
      1,
      'programs:\n  - pages: [a]\n  - pages:\n      - b\n      - N\n',
    ],
    ['pages: 3', 0, null],
  ]) {
    assert.equal(appendPage(text, 'N', program), expected);
  }
});

test('a new include goes after any others', () => {
  assert.equal(appendInclude('include: a.yaml # note', 'b.yaml'), 'include: [a.yaml, b.yaml] # note');
  assert.equal(appendInclude('include: [a.yaml]', 'b.yaml'), 'include: [a.yaml, b.yaml]');
  assert.equal(appendInclude('fps: 5', 'b.yaml'), 'fps: 5\n\ninclude:\n  - b.yaml\n');
});

test('a new font takes a name that is free', () => {
  assert.deepEqual(appendFont('fonts: {a: x.ttf}', 'a', 'y.ttf'), {
    text: 'fonts: {a: x.ttf, a-2: y.ttf}',
    name: 'a-2',
  });
});

test('a time on the wall is converted on both sides of a change of the clocks', () => {
  const clock = new WallClock('America/New_York');
  assert.equal(clock.toUtcMs('2027-03-14T01:30'), Date.parse('2027-03-14T06:30Z'));
  assert.equal(clock.toUtcMs('2027-03-14T03:30'), Date.parse('2027-03-14T07:30Z'));
});

for (const display of [
  { panel: 'max7219-fc16', grid: '1x1', width: 8, height: 8 },
  { panel: 'p10-bicolor', grid: '1x3', width: 32, height: 48 },
  { panel: 'hub75-64x32', grid: '1x1', width: 64, height: 32 },
  { panel: 'p10', grid: '6x4', width: 192, height: 64 },
]) {
  test(`every example builds on ${display.grid} of ${display.panel}`, async () => {
    for (const name of readdirSync(join(ROOT, 'examples'))) {
      const cwd = folderWith();
      cpSync(join(ROOT, 'examples', name), cwd, { recursive: true });
      const gif = readFileSync(join(SITE, `gallery/${name}.gif`));
      let last;
      const check = async (scripts) => {
        scripts.forEach((text, file) => writeFileSync(join(cwd, file), text));
        last = spawnSync(DMDPACK, ['check'], { cwd, encoding: 'utf8' });
        const found = [...last.stderr.matchAll(/^(\S+):(\d+):(\d+): (error|warning): (.*)/gm)];
        return found.map(([, file, line, column, severity, message]) => ({
          file,
          line: Number(line),
          column: Number(column),
          severity,
          message,
        }));
      };
      const size = { width: gif.readUInt16LE(6), height: gif.readUInt16LE(8) };
      const files = new Set(['sign.yaml', ...readdirSync(cwd).filter((file) => file.endsWith('.yaml'))]);
      const example = new Map([...files].map((file) => [file, readFileSync(join(cwd, file), 'utf8')]));
      const script = (await refit(example, size, display, check)).get('sign.yaml');
      assert.equal(last.status, 0, `${name}: ${last.stderr}`);
      assert.equal(parse(script).display.panel, display.panel);
      assert.ok(display.height < 16 || !script.includes('Hello'), `${name} has lost all its pages`);
      const hasTable = example.get('sign.yaml').includes('table:');
      assert.ok(hasTable || script.split('each:').length <= 2, `${name} shows a row's cells apart`);
    }
  });
}
