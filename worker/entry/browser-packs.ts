import type { PackSource } from '../../wire/packs.js';
import { usePackSource } from '../text/packs.js';

/** The engine's script has no `import()` of its own: Vite's dev server would turn it into a module. */
export function useBrowserPacks(source: PackSource, runUrl: (url: string) => unknown): void {
  usePackSource(source, async (script) => {
    try {
      await runUrl(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
    } catch {
      throw new Error('it needs "script-src blob:" and no module worker');
    }
  });
}
