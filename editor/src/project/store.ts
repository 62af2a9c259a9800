/** Signs in the browser's IndexedDB. Each save is one transaction, so a crash leaves a whole sign. */
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Files, Frame } from '../compiler/types';

export interface SignRecord {
  readonly id: string;
  readonly name: string;
  readonly script: string;
  /** Counts the saves, so that a tab can tell that another has made one. */
  readonly revision: number;
  readonly modifiedMs: number;
}

export type Picture = Pick<Frame, 'width' | 'height' | 'colors'>;

interface Tables extends DBSchema {
  signs: { key: string; value: SignRecord };
  files: { key: [id: string, path: string]; value: { path: string; bytes: Uint8Array } };
  thumbnails: { key: string; value: Picture };
}

let connection: IDBPDatabase<Tables> | null = null;

async function database(): Promise<IDBPDatabase<Tables>> {
  connection ??= await openDB<Tables>('dmdpack', 1, {
    upgrade(created) {
      created.createObjectStore('signs', { keyPath: 'id' });
      created.createObjectStore('files');
      created.createObjectStore('thumbnails');
    },
    terminated() {
      connection = null;
    },
  });
  return connection;
}

/** An array sorts after every string. */
function filesOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id], [id, []]);
}

export async function listSigns(): Promise<SignRecord[]> {
  return (await database()).getAll('signs');
}

export async function readSign(id: string): Promise<{ record: SignRecord; files: Files } | null> {
  const transaction = (await database()).transaction(['signs', 'files']);
  const [record, files] = await Promise.all([
    transaction.objectStore('signs').get(id),
    transaction.objectStore('files').getAll(filesOf(id)),
  ]);
  return record ? { record, files: new Map(files.map(({ path, bytes }) => [path, bytes])) } : null;
}

/**
 * Writes what differs between `files` and `before`, the files of the revision before `record`'s.
 * False, with nothing written, if that is not the revision in the store.
 */
export async function writeSign(record: SignRecord, files: Files, before: Files): Promise<boolean> {
  const transaction = (await database()).transaction(['signs', 'files'], 'readwrite', { durability: 'strict' });
  const write = async (): Promise<boolean> => {
    const signs = transaction.objectStore('signs');
    if (((await signs.get(record.id))?.revision ?? 0) !== record.revision - 1) {
      return false;
    }
    const table = transaction.objectStore('files');
    try {
      for (const [path, bytes] of files) {
        if (before.get(path) !== bytes) {
          await table.put({ path, bytes }, [record.id, path]);
        }
      }
      for (const path of before.keys()) {
        if (!files.has(path)) {
          await table.delete([record.id, path]);
        }
      }
      await signs.put(record);
    } catch (error) {
      if (!transaction.error) {
        transaction.abort();
      }
      throw error;
    }
    return true;
  };
  return (await Promise.all([write(), transaction.done]))[0];
}

export async function deleteSign(id: string): Promise<void> {
  const transaction = (await database()).transaction(['signs', 'files', 'thumbnails'], 'readwrite');
  await Promise.all([
    transaction.objectStore('signs').delete(id),
    transaction.objectStore('files').delete(filesOf(id)),
    transaction.objectStore('thumbnails').delete(id),
    transaction.done,
  ]);
}

// A sign is whole without its thumbnail, so these two never fail.

export async function readThumbnail(id: string): Promise<Picture | undefined> {
  return database()
    .then((opened) => opened.get('thumbnails', id))
    .catch(() => undefined);
}

export async function writeThumbnail(id: string, { width, height, colors }: Picture): Promise<void> {
  await database()
    .then((opened) => opened.put('thumbnails', { width, height, colors }, id))
    .catch(() => undefined);
}
