/** Keeps a picture of a sign for the gallery: the brightest frame that it has shown since it was built. */
import type { Playback } from '../preview/playback';
import type { Draft } from './draft';
import { writeThumbnail } from './store';

const INTERVAL_MS = 1000;

export function keepThumbnail(draft: Draft, playback: Playback): void {
  let brightest = -1;
  let dueMs = 0;
  playback.sign.watch(() => (brightest = -1));
  playback.frame.watch((frame) => {
    if (frame && performance.now() >= dueMs) {
      dueMs = performance.now() + INTERVAL_MS;
      const light = frame.colors.reduce((sum, level) => sum + level, 0);
      if (light > brightest) {
        brightest = light;
        void writeThumbnail(draft.id.value, frame);
      }
    }
  });
}
