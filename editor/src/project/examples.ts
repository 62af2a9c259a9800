/** The examples, as tools/examples.js gathers them from the repository. */
import type { Project } from '../compiler/types';
import type { Display } from '../script/refit';
import { encodeText } from './text';
import { SCRIPT } from './zip';

export interface Example extends Display {
  /** Its folder, and the name of its pictures in gallery/. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly script: string;
  /** The other files, in Base64. */
  readonly files: Readonly<Record<string, string>>;
}

declare const EXAMPLES: readonly Example[];

export const examples = EXAMPLES;

export function exampleProject(example: Example, script: string): Project {
  const files = Object.entries(example.files).map(
    ([path, base64]) => [path, Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))] as const,
  );
  return { script: SCRIPT, files: new Map([[SCRIPT, encodeText(script)], ...files]) };
}
