// A view of the WebAssembly instances of inline sessions.
import { onTestFinished, vi } from 'vitest';

/** Lists the memory of each instance that is made from now on. An engine's first is its own, and has no index. */
export function watchMemories() {
  const memories = [];
  const { Instance } = WebAssembly;
  const spy = vi.spyOn(WebAssembly, 'Instance').mockImplementation(
    class {
      constructor(...parameters) {
        this.exports = new Instance(...parameters).exports;
        memories.push(this.exports.memory);
      }
    },
  );
  onTestFinished(() => spy.mockRestore());
  return memories;
}

const TRAPPING_NUMBER = 987_654;

/** Call before opening. Returns a search spec that makes the core trap halfway, through a function that it imports. */
export function armTrap() {
  const { log } = Math;
  const spy = vi.spyOn(Math, 'log').mockImplementation((x) => {
    if (x === TRAPPING_NUMBER) throw new WebAssembly.RuntimeError('unreachable');
    return log(x);
  });
  onTestFinished(() => spy.mockRestore());
  return { rankingStrategy: { expression: `log(${TRAPPING_NUMBER} + 0 * this.documentScore())` } };
}
