// Bundles TypeScript into one classic script: a page opened from a file can load no module.
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

export const EDITOR = fileURLToPath(new URL('..', import.meta.url));

/**
 * @param {string} entry a path from editor/
 * @param {import('esbuild').BuildOptions} [options]
 * @returns {Promise<{text: string, inputs: string[]}>} the script, and the files that went into it
 */
export async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: EDITOR,
    entryPoints: [entry],
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    legalComments: 'none',
    write: false,
    metafile: true,
    ...options,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}
