/** Numbers and messages as the page words them. */
import type { Diagnostic } from '../compiler/types';

export function formatBytes(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function formatSeconds(seconds: number): string {
  const tenths = Math.floor(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}

/** Whole seconds, as "4:05". */
export function formatTimer(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

export function formatAmps(milliamps: number): string {
  return `${(milliamps / 1000).toFixed(milliamps < 1000 ? 2 : 1)} A`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function linesOf(diagnostics: readonly Diagnostic[], wanted: Diagnostic['severity']): string {
  return diagnostics
    .filter(({ severity }) => severity === wanted)
    .map(({ message, hint }) => (hint ? `${message}; ${hint}` : message))
    .join('\n');
}

/** The errors among `diagnostics`, one to a line. */
export function errorText(diagnostics: readonly Diagnostic[]): string {
  return linesOf(diagnostics, 'error');
}

export function warningText(diagnostics: readonly Diagnostic[]): string {
  return linesOf(diagnostics, 'warning');
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
