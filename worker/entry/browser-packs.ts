import type { PackSource } from '../../wire/packs.js';
import { usePackSource } from '../text/packs.js';

export function useBrowserPacks(source: PackSource): void {
  usePackSource(source, async (script) => {
    await import(URL.createObjectURL(new Blob([script], { type: 'text/javascript' }))).catch(() =>
      Promise.reject('a content security policy must allow "script-src blob:"'),
    );
  });
}
