// The names, versions and licences of the npm packages that went into a bundle.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EDITOR } from './bundle.js';

/**
 * @param {string} title
 * @param {string} file
 */
export function notice(title, file) {
  return `${'='.repeat(79)}\n${title}\n${'='.repeat(79)}\n\n${readFileSync(file, 'utf8').trim()}\n\n`;
}

/** @param {string[]} inputs the bundled files, as paths from editor/ */
export function packageNotices(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  return [...folders].sort().map((relative) => {
    const folder = join(EDITOR, relative);
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) {
      throw new Error(`${name} has no licence file`);
    }
    return notice(`${name} ${version} (${license})`, join(folder, file));
  });
}
