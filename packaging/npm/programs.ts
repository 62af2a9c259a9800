/** Other programs, such as ffmpeg, on the main thread. Each is known by its process id. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';

interface Running {
  readonly child: ChildProcess;
  readonly chunks: AsyncIterator<Uint8Array, undefined>;
  readonly succeeded: Promise<boolean>;
}

export class Programs {
  private readonly running = new Map<number, Running>();

  /** `input` and `log` are descriptors. */
  async start([name = '', ...rest]: readonly string[], input: number, log: number): Promise<number> {
    const child = spawn(name, rest, { stdio: [input, 'pipe', log] });
    const succeeded = new Promise<boolean>((resolve) => child.on('exit', (status) => resolve(status === 0)));
    await once(child, 'spawn');
    // Node throws away the output of a program that ends with nothing listening to it.
    const output = (child.stdout as Readable).on('readable', () => undefined);
    this.running.set(child.pid ?? 0, { child, chunks: output[Symbol.asyncIterator](), succeeded });
    return child.pid ?? 0;
  }

  /** Empty at the end. */
  async read(id: number): Promise<Uint8Array> {
    return (await this.running.get(id)?.chunks.next())?.value ?? new Uint8Array();
  }

  /** Closes its output, and says whether it succeeded. */
  async wait(id: number): Promise<boolean> {
    this.running.get(id)?.child.stdout?.destroy();
    return (await this.running.get(id)?.succeeded) ?? false;
  }

  async end(id: number): Promise<void> {
    this.running.get(id)?.child.kill('SIGKILL');
    await this.wait(id);
    this.running.delete(id);
  }

  endAll(): void {
    for (const id of this.running.keys()) {
      void this.end(id);
    }
  }
}
