/** Files and folders that are dropped anywhere on the page. */

export interface Arrival {
  /** With the folders that it was dropped in. */
  readonly path: string;
  readonly file: File;
}

export function asArrivals(files: readonly File[]): Arrival[] {
  return files.map((file) => ({ path: file.name, file }));
}

async function walk(entry: FileSystemEntry): Promise<Arrival[]> {
  if (entry.name.startsWith('.')) {
    return [];
  } else if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Arrival[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) {
      return found;
    }
    found.push(...(await Promise.all(batch.map(walk))).flat());
  }
}

async function arrivalsOf(transfer: DataTransfer): Promise<Arrival[]> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some((entry) => entry.isDirectory)
    ? (await Promise.all(entries.map(walk))).flat()
    : asArrivals([...transfer.files]);
}

/** It listens before the script's editor does, which would paste a file's bytes as text. */
export function onDrop(use: (arrivals: Promise<Arrival[]>) => unknown): void {
  const listen = (name: 'dragover' | 'dragleave' | 'drop'): void => {
    const listener = (event: DragEvent): void => {
      if (event.dataTransfer?.types.includes('Files')) {
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle('dropping', name === 'dragover');
        if (name === 'drop') {
          use(arrivalsOf(event.dataTransfer));
        }
      }
    };
    addEventListener(name, listener, { capture: true });
  };
  listen('dragover');
  listen('dragleave');
  listen('drop');
}
