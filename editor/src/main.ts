/** Starts the page, and passes the window's events to it. */
import { App } from './app';
import { startCompiler } from './compiler/client';
import { onDrop } from './ui/drop';
import { toasts } from './ui/toast';

/** Storage that was full may have room again. */
const SAVE_RETRY_MS = 10_000;

const compiler = startCompiler('compiler/');
const app = new App(compiler);
document.body.append(app.element, toasts);
void app.route();

addEventListener('hashchange', () => void app.route());
addEventListener('focus', () => void app.workspace?.draft.refresh());
addEventListener('beforeunload', (event) => {
  if (app.library.hasUnsavedWork) {
    event.preventDefault();
  }
});
addEventListener('keydown', (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === 's' && app.workspace) {
    event.preventDefault();
    void app.workspace.saveZip();
  }
});
setInterval(() => void app.library.saveAll(), SAVE_RETRY_MS);
onDrop((arrivals) => app.receive(arrivals));

// The copy for offline use is fetched once the compiler is up, so that it does not slow the first load.
void compiler.catalog().then(async () => {
  if (location.protocol !== 'file:' && 'serviceWorker' in navigator) {
    await navigator.serviceWorker.register('offline.js').catch(() => undefined);
  }
});
