/** Carries bytes between a Web Serial port and a worker, in which the library speaks the protocol. */
import { causeOf, failure } from './messages';
import { packsOf, Runner } from './runner';
import type { Supplies } from './supplies';
import type { Link, Outcome, Port, Sign } from './types';

const BAUD_RATE = 115200;

class SerialLink implements Link {
  private readonly runner: Runner;
  private readonly writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  private reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  private readonly received: Promise<void>;
  private showing: AbortController | undefined;
  private closed: Promise<void> | undefined;
  private readonly ending = new AbortController();

  constructor(
    supplies: Supplies,
    private readonly port: Port,
  ) {
    this.writer = port.writable?.getWriter();
    this.runner = new Runner(supplies, {
      onTransmit: (bytes) => void this.writer?.write(bytes).catch(() => this.receive(null)),
    });
    this.received = this.listen();
  }

  greet(patienceMs: number): Promise<Outcome<true>> {
    return this.runner.run('connect', [patienceMs]);
  }

  send(command: string, value: string): Promise<Outcome<true>> {
    return this.interrupt(() => this.runner.run('send', [command, value], this.ending));
  }

  status(): Promise<Outcome<string>> {
    return this.interrupt(() => this.runner.run('status', [], this.ending));
  }

  show(sign: Sign, pack: number, force: boolean): Promise<Outcome<true>> {
    return this.interrupt(async () => {
      this.showing = new AbortController();
      const { signal } = this.showing;
      const outcome = await this.runner.run('show', [pack, force], { files: packsOf(sign), signal });
      if (signal.aborted) {
        return { value: true, diagnostics: [] };
      }
      this.showing = undefined;
      return outcome;
    });
  }

  close(): Promise<void> {
    return (this.closed ??= this.shutDown());
  }

  /** The worker must have greeted the board, and one that has crashed is not started again. */
  private async interrupt<T>(action: () => Promise<Outcome<T>>): Promise<Outcome<T>> {
    if (this.closed || !this.runner.isRunning) {
      return failure('the link to the board is closed', 'connect again');
    }
    if (this.showing) {
      this.showing.abort();
      this.showing = undefined;
      this.runner.post({ kind: 'stop showing' });
    }
    return action();
  }

  private async shutDown(): Promise<void> {
    if (this.showing) {
      await this.send('release', '');
    }
    this.ending.abort();
    this.runner.stop();
    await Promise.allSettled([this.reader?.cancel(), this.writer?.abort(), this.received]);
    this.writer?.releaseLock();
    await Promise.allSettled([this.port.close()]);
  }

  private receive(bytes: Uint8Array | null): void {
    this.runner.post({ kind: 'received', bytes });
  }

  /** After an error such as an overrun, the port has a new stream. Once it has gone, it has none. */
  private async listen(): Promise<void> {
    for (let last = null; !this.ending.signal.aborted && this.port.readable && this.port.readable !== last; ) {
      last = this.port.readable;
      const reader = (this.reader = last.getReader());
      try {
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          this.receive(chunk.value);
        }
      } catch {
        // The protocol sends again what was lost.
      }
      reader.releaseLock();
    }
    this.receive(null);
  }
}

export async function connect(supplies: Supplies, port: Port, patienceMs: number): Promise<Outcome<Link>> {
  try {
    await port.open({ baudRate: BAUD_RATE });
  } catch (error) {
    return failure(`cannot open the port: ${causeOf(error)}`, 'close any serial monitor, or other tab, that has it');
  }
  const link = new SerialLink(supplies, port);
  const { value, diagnostics } = await link.greet(patienceMs);
  if (!value) {
    await link.close();
  }
  return { value: value && link, diagnostics };
}
