/** Runs jobs in a worker, one at a time. A worker that crashes, or is stopped, is replaced. */
import {
  causeOf,
  crash,
  failure,
  type FromWorker,
  type Job,
  type Jobs,
  type OutcomeOf,
  PACKS,
  type Reply,
  type ToWorker,
} from './messages';
import type { Supplies } from './supplies';
import type { Files, Outcome, Progress, Sign } from './types';

export interface Task {
  readonly files?: Files;
  readonly onProgress?: Progress | undefined;
  /** Once this is aborted, the job does not start or run again. */
  readonly signal?: AbortSignal;
}

export interface RunnerOptions {
  /** Its worker gets all the fonts and drawings so far, and has nothing to lose between jobs. */
  readonly builds?: boolean;
  readonly onTransmit?: (bytes: Uint8Array) => void;
}

/** A module's memory never shrinks, so a worker that a large build has grown is not kept. */
const MAX_IDLE_MEMORY_BYTES = 512 * 1024 * 1024;

const STOPPED: Reply = { outcome: failure('the job was stopped'), needs: [], memoryBytes: 0 };

function abortOf(signal: AbortSignal | undefined): Promise<unknown> {
  return signal?.aborted ? Promise.resolve() : new Promise((resolve) => signal?.addEventListener('abort', resolve));
}

export function packsOf(sign: Sign | null): Files {
  return new Map(sign?.packs.map(({ name, bytes }) => [PACKS + name, bytes]));
}

/** Gives a function that starts each action when the one before has ended. */
export function newQueue(): <T>(action: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (action) => {
    const result = last.then(action);
    last = result.then(() => undefined);
    return result;
  };
}

export class Runner {
  private worker: Worker | undefined;
  /** What the worker's file system holds. */
  private held: Files = new Map();
  private inProgress: { task: Task; finish: (reply: Reply) => void } | undefined;
  private readonly inTurn = newQueue();

  constructor(
    private readonly supplies: Supplies,
    private readonly options: RunnerOptions = {},
  ) {}

  /** False if the next job starts a new worker, which remembers nothing. */
  get isRunning(): boolean {
    return this.worker !== undefined;
  }

  run<Name extends keyof Jobs>(name: Name, values: Parameters<Jobs[Name]>, task: Task = {}): Promise<OutcomeOf<Name>> {
    const outcome = this.inTurn(() =>
      this.runSupplied({ name, values } as Job, task).catch((error: unknown) => failure(causeOf(error))),
    );
    return outcome as Promise<OutcomeOf<Name>>;
  }

  post(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  /** A worker hears nothing while it builds, so this is the only way to stop one. */
  stop(reply = STOPPED): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.held = new Map();
    this.inProgress?.finish(reply);
  }

  private async runSupplied(job: Job, task: Task): Promise<Outcome<unknown>> {
    const { supplies } = this;
    const [assets, module] = await Promise.all([supplies.assets(), supplies.module()]);
    const { builds } = this.options;
    const files = new Map([...(builds ? [...supplies.data, ...supplies.drawings] : []), ...(task.files ?? [])]);
    while (!task.signal?.aborted) {
      if (!this.worker) {
        this.listen(assets.newWorker());
        this.post({ kind: 'start', module, sizes: assets.sizes });
      }
      const { outcome, needs, memoryBytes } = await this.exchange(job, files, task);
      if (memoryBytes === Infinity || (builds && memoryBytes > MAX_IDLE_MEMORY_BYTES)) {
        this.stop();
      }
      if (needs.length === 0) {
        return outcome;
      }
      // A font may be a long time coming, and the next job need not wait for it.
      const supplied = needs.map(async (need) => files.set(need.path, await supplies.get(need)));
      await Promise.race([Promise.all(supplied), abortOf(task.signal)]);
    }
    return STOPPED.outcome;
  }

  private listen(worker: Worker): void {
    this.worker = worker;
    worker.addEventListener('error', (event) => {
      if (worker === this.worker) {
        event.preventDefault();
        this.stop(crash(event.message || 'its worker cannot run'));
      }
    });
    worker.addEventListener('message', ({ data: message }: MessageEvent<FromWorker>) => {
      if (worker !== this.worker) {
        return;
      }
      if (message.kind === 'reply') {
        this.inProgress?.finish(message.reply);
      } else if (message.kind === 'transmit') {
        this.options.onTransmit?.(message.bytes);
      } else if (!this.inProgress?.task.signal?.aborted) {
        this.inProgress?.task.onProgress?.(message.doneFrames, message.frames);
      }
    });
  }

  private async exchange(job: Job, files: Files, task: Task): Promise<Reply> {
    const changes = new Map<string, Uint8Array | null>([
      ...[...this.held.keys()].filter((path) => !files.has(path)).map((path) => [path, null] as const),
      ...[...files].filter(([path, bytes]) => this.held.get(path) !== bytes),
    ]);
    try {
      return await new Promise<Reply>((finish) => {
        this.inProgress = { task, finish };
        this.post({ kind: 'job', job, changes });
        this.held = new Map(files);
      });
    } finally {
      this.inProgress = undefined;
    }
  }
}
