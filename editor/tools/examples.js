// Makes the gallery from examples/: each one's files and words, and a recording of it by the dmdpack command.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { EDITOR } from './bundle.js';

const EXAMPLES = join(EDITOR, '../examples');

/** A Monday morning, when every example is open for business. */
const RECORDED_AT = '2026-05-04T14:41:00Z';

/** The start of the block that gives a frame its delay. */
const GIF_FRAME = Buffer.of(0x21, 0xf9, 4);

/** These lead the gallery, and the rest follow by name. */
const FIRST = 'grocer departures scoreboard branches tile queue fuel pharmacy animated-tile cafe timetable'.split(' ');

/**
 * The first sentence of the comment that opens a script, and the noun that the sentence starts with.
 * @param {string} comment
 */
function words(comment) {
  const description = /^# (?!yaml-language-server)(.*?\.)(?: |$)/m.exec(comment)?.[1];
  if (!description) {
    throw new Error(`an example must open with a comment that says what it is:\n${comment}`);
  }
  const noun = description.replace(/^An? /, '').split(/[:,.]| (?:whose|that|on|in|as|of|with|for every) /)[0];
  return { title: noun[0].toUpperCase() + noun.slice(1), description };
}

/**
 * @param {string} dmdpack
 * @param {string} script
 * @param {string} comment whose "Try it" line may set values and start timers
 * @param {string} output a path with no extension
 * @returns {{width: number, height: number, isStill: boolean}}
 */
function record(dmdpack, script, comment, output) {
  const options = /^# Try it: .*/m.exec(comment)?.[0].match(/--(value|timer) \S+/g) ?? [];
  const tried = options.flatMap((option) => option.split(' '));
  const preview = ['preview', script, '--plain', '--at', RECORDED_AT, '--temperature', '21'];
  execFileSync(dmdpack, [...preview, ...tried, '-o', `${output}.gif`]);
  execFileSync(dmdpack, [...preview, '--frame', '30', '-o', `${output}.png`]);
  const gif = readFileSync(`${output}.gif`);
  const isStill = gif.indexOf(GIF_FRAME) === gif.lastIndexOf(GIF_FRAME);
  return { width: gif.readUInt16LE(6), height: gif.readUInt16LE(8), isStill };
}

/**
 * @param {string} dmdpack the command
 * @param {string} gallery the folder for the recordings
 * @returns {object[]} each as `Example` in src/project/examples.ts
 */
export function gatherExamples(dmdpack, gallery) {
  mkdirSync(gallery, { recursive: true });
  return [...new Set([...FIRST, ...readdirSync(EXAMPLES).sort()])].map((id) => {
    const folder = join(EXAMPLES, id);
    const text = readFileSync(join(folder, 'sign.yaml'), 'utf8');
    // The opening comment speaks of the checkout, the command line and a size that the user may change.
    const [comment] = /^(#.*\n)*/.exec(text);
    const { panel, grid = '1x1' } = parse(text).display;
    const others = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name !== 'sign.yaml')
      .map(({ name }) => name);
    const read = (isScript, encoding) =>
      others
        .filter((name) => name.endsWith('.yaml') === isScript)
        .map((name) => [name, readFileSync(join(folder, name), encoding)]);
    return {
      id,
      ...words(comment),
      ...record(dmdpack, join(folder, 'sign.yaml'), comment, join(gallery, id)),
      panel,
      grid,
      scripts: [['sign.yaml', text.slice(comment.length)], ...read(true, 'utf8')],
      files: Object.fromEntries(read(false, 'base64')),
    };
  });
}
