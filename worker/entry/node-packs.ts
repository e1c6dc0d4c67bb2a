import { compileFunction } from 'node:vm';
import type { PackSource } from '../../wire/packs.js';
import { usePackSource } from '../text/packs.js';

export function useNodePacks(source: PackSource): void {
  // Under Jest, compiled code would otherwise see another global object than this module does.
  usePackSource(source, (script) => compileFunction(script, ['globalThis'])(globalThis));
}
