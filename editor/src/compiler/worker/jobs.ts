/** Each job of a worker, in terms of the module's functions. */
import { DATA, failure, type Jobs, PACKS } from '../messages';
import type { Catalog, Controls, Download, Frame, Outcome, Sign } from '../types';
import type { MemoryFiles } from './files';
import type { Library } from './library';

export const OUTPUT = '/output/';
const PORT_NAME = 'serial port';
const CONTROLS = ['at', 'program', 'pages', 'value', 'timer', 'input', 'key', 'temperature', 'light'] as const;

/** The module reports nothing of an empty list, or of a frame's page if it has none. */
const EMPTY_SIGN: Partial<Sign> = { values: [], messages: [], timers: [] };
const EMPTY_FRAME: Partial<Frame> = { page: null, loop: [], timers: [] };

interface Text {
  text: string;
}

interface FirmwareFile {
  tile: string;
  extension: string;
  bytes: Uint8Array<ArrayBuffer>;
}

function then<From, To>({ value, diagnostics }: Outcome<From>, convert: (value: From) => To): Outcome<To> {
  return { value: value === null ? null : convert(value), diagnostics };
}

/** The worker's own names for the port and the packs are no place in the project. */
function placeless<T>({ value, diagnostics }: Outcome<T>): Outcome<T> {
  return { value, diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic, file: '' })) };
}

function buildJobs(library: Library, files: MemoryFiles) {
  const schema = (kind: string): object => JSON.parse(library.call<Text>('schema', kind).value?.text ?? '') as object;
  const outputs = (): Download[] => [...files.take(OUTPUT)].map(([name, bytes]) => ({ name, bytes }));
  return {
    catalog: () =>
      then(library.call<Catalog>('catalog'), (catalog) => ({
        ...catalog,
        fontFiles: files.list(`${DATA}fonts`),
        schemas: { sign: schema('sign'), panel: schema('panel'), board: schema('board') },
      })),
    build: (script) =>
      then(library.call<Sign>('build', script), (sign) => ({
        ...EMPTY_SIGN,
        ...sign,
        packs: sign.packs.map(({ name, bytes }, _, { length }) => ({
          name: length > 1 ? name.replace(/[^/]*$/, 'SIGN.DMD') : 'SIGN.DMD',
          bytes,
        })),
      })),
    wiring: (script) =>
      then(library.call<Text>('wiring', script, `${OUTPUT}wiring.png`), ({ text }) => ({
        text,
        png: outputs()[0]?.bytes ?? new Uint8Array(),
      })),
    describeBoard: (board) => then(library.call<Text>('board', board), ({ text }) => text),
    cardImages: (script) =>
      then(library.call('card', script, `${OUTPUT}card`, `${OUTPUT}card.img`), () =>
        outputs()
          .filter(({ name }) => name.endsWith('.img'))
          .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })),
      ),
    firmware: (board, withSign) =>
      then(library.call<{ files: FirmwareFile[] }>('firmware', board, withSign ? PACKS : null), (made) =>
        made.files.map(({ tile, extension, bytes }) => ({
          name: `${withSign ? 'sign' : 'dmdpack'}${tile && '-'}${tile}.${extension}`,
          bytes,
        })),
      ),
  } satisfies Partial<Jobs>;
}

function playerJobs(library: Library) {
  const show = (name: 'load' | 'seek', where: string | number): Outcome<Frame> =>
    placeless(then(library.call<Frame>(name, where), (frame) => ({ ...EMPTY_FRAME, ...frame })));
  const set = (controls: Controls): Outcome<never> | undefined => {
    for (const control of CONTROLS) {
      for (const value of [null, controls[control] ?? []].flat()) {
        const expected = library.call<{ expected?: string }>('control', control, value).value?.expected;
        if (expected !== undefined) {
          return failure(`'${control}' takes ${expected}, not '${value ?? ''}'`);
        }
      }
    }
    return undefined;
  };
  return {
    load: (controls) => set(controls) ?? show('load', PACKS),
    control: (controls, frame) => set(controls) ?? show('seek', frame),
    seek: (frame) => show('seek', frame),
  } satisfies Partial<Jobs>;
}

function linkJobs(library: Library) {
  const done = (outcome: Outcome<unknown>): Outcome<true> => placeless(then(outcome, () => true as const));
  return {
    connect: async (patienceMs) => done(await library.callAndWait('connect', PORT_NAME, patienceMs)),
    send: async (command, value) => done(await library.callAndWait('send', command, value)),
    status: async () => placeless(then(await library.callAndWait<Text>('status'), ({ text }) => text)),
    show: async (pack, force) => done(await library.callAndWait('show', PACKS, pack, force)),
  } satisfies Partial<Jobs>;
}

export function jobsOf(library: Library, files: MemoryFiles): Jobs {
  return { ...buildJobs(library, files), ...playerJobs(library), ...linkJobs(library) };
}
