/** Makes a sign of what was dropped or chosen, if that is a whole sign: a zip, or files with a script among them. */
import type { Project } from '../compiler/types';
import { Sources, textsOf } from '../script/includes';
import type { Arrival } from '../ui/drop';
import type { NamedProject } from './draft';
import { baseName, kindOf, plainPath, stem } from './text';
import { asProject, isScript, MAX_PROJECT_BYTES, readZip } from './zip';

async function read({ path, file }: Arrival): Promise<[string, Uint8Array]> {
  return [path.normalize('NFC'), new Uint8Array(await file.arrayBuffer())];
}

/** Null if they are only parts for a sign, such as pictures, or files that the `open` one includes. */
export async function importProject(arrivals: readonly Arrival[], open?: Project): Promise<NamedProject | null> {
  const zip = arrivals.find(({ path }) => kindOf(path) === 'zip' && !path.includes('/'));
  if (zip && arrivals.length > 1) {
    throw new Error('a zip must come by itself, with no other file');
  } else if (zip) {
    return { ...(await readZip(zip.file)), name: stem(zip.path) };
  }
  const candidates = await Promise.all(arrivals.filter(({ path }) => kindOf(path) === 'script').map(read));
  const included = open ? new Sources(open).findAll('include').flatMap(textsOf) : [];
  const isIncluded = (path: string): boolean =>
    included.some((name) => baseName(plainPath(name)).toLowerCase() === baseName(path).toLowerCase());
  const [script] = candidates.find((file) => isScript(...file) && !isIncluded(file[0])) ?? [];
  if (script === undefined) {
    return null;
  } else if (arrivals.reduce((sum, { file }) => sum + file.size, 0) > MAX_PROJECT_BYTES) {
    throw new Error(`it holds more than ${MAX_PROJECT_BYTES / 1e6} MB, which needs the command line`);
  }
  return { ...asProject(new Map(await Promise.all(arrivals.map(read)))), name: stem(script.split('/')[0] ?? '') };
}
