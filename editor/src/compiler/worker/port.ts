/** The worker's end of the serial port, which the page holds. */
import { Fault, type Handle } from '../../../../libdmdpack/src/platform/wasm/system';

/** A device that talks unasked must not fill the memory. */
const MAX_RECEIVED_BYTES = 65536;

export class RemotePort implements Handle {
  /** Fails every write, which ends a stream between two messages. */
  refusing = false;
  private received = new Uint8Array();
  private gone = false;
  private wake: (() => void) | undefined;

  constructor(private readonly transmit: (bytes: Uint8Array) => void) {}

  /** Null once the port has gone. */
  receive(bytes: Uint8Array | null): void {
    this.gone ||= bytes === null;
    this.received = Uint8Array.from([...this.received, ...(bytes ?? [])].slice(-MAX_RECEIVED_BYTES));
    this.wake?.();
  }

  /** Ends after that long, or when something is received. */
  pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  read(bytes: Uint8Array): number {
    const part = this.received.subarray(0, bytes.length);
    if (part.length === 0) {
      throw new Fault(this.gone ? 'EIO' : 'EAGAIN');
    }
    bytes.set(part);
    this.received = this.received.subarray(part.length);
    return part.length;
  }

  write(bytes: Uint8Array): number {
    if (this.gone || this.refusing) {
      throw new Fault('EIO');
    }
    this.transmit(bytes.slice());
    return bytes.length;
  }

  close(): void {
    // The page closes the port.
  }
}
