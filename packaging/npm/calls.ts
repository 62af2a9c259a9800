/** Lets the worker thread call the main thread's functions, and wait for their results. */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { codeOf, Fault } from '../../libdmdpack/src/platform/wasm/system';
import type { Programs } from './programs';
import type { Screen } from './screen';

export interface Services {
  readonly programs: Programs;
  readonly screen: Screen;
}

export interface Line {
  readonly port: MessagePort;
  /** Turns from 0 to 1 when there is an answer on the port. */
  readonly answered: Int32Array;
}

/** An object's methods as the worker has them. */
export type Remote<T> = {
  [Name in keyof T]: T[Name] extends (...values: infer Values) => infer Result
    ? (...values: Values) => Awaited<Result>
    : never;
};

interface Call {
  service: keyof Services;
  method: string;
  values: unknown[];
}

interface Answer {
  value?: unknown;
  code?: string;
}

export function newLine(services: Services): { line: Line; close: () => void } {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const serve = async ({ service, method, values }: Call): Promise<Answer> => {
    const object = services[service];
    try {
      return { value: await (Reflect.get(object, method) as (...values: unknown[]) => unknown).apply(object, values) };
    } catch (error) {
      return { code: codeOf(error) ?? 'EIO' };
    }
  };
  port1.on('message', (call: Call) => {
    void serve(call).then((answer) => {
      port1.postMessage(answer);
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    });
  });
  return { line: { port: port2, answered }, close: () => port1.close() };
}

export function remote<Name extends keyof Services>({ port, answered }: Line, service: Name): Remote<Services[Name]> {
  const call = (method: string, values: unknown[]): unknown => {
    Atomics.store(answered, 0, 0);
    port.postMessage({ service, method, values } satisfies Call);
    // The wake-up for the last answer may come only now.
    while (Atomics.load(answered, 0) === 0) {
      Atomics.wait(answered, 0, 0);
    }
    const { value, code } = receiveMessageOnPort(port)?.message as Answer;
    if (code !== undefined) {
      throw new Fault(code);
    }
    return value;
  };
  return new Proxy({} as Remote<Services[Name]>, {
    get:
      (_, method: string) =>
      (...values: unknown[]) =>
        call(method, values),
  });
}
