// Runs in a page: the conformance runner's steps, with the little of Node that it needs.
globalThis.process = { argv: [] };
globalThis.Buffer = {
  from: (source) =>
    typeof source === 'string'
      ? (source.match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16))
      : { toString: () => Array.from(source, (byte) => byte.toString(16).padStart(2, '0')).join('') },
};
const { matches, perform } = await import('../conformance/run.mjs');

const WRITES = new Set(['setSchema', 'put', 'remove', 'removeByQuery', 'reportUsage']);

/** Returns the steps that went wrong. With `reopens`, the session is replaced before its first read of what it wrote. */
export async function runCase({ name, steps }, options, reopens) {
  const open = () => fondant.openSession({ packageName: 'pkg', database: 'db', ...options });
  const wrong = [];
  let session = await open();
  for (const [index, step] of steps.entries()) {
    if (reopens && WRITES.has(steps[index - 1]?.op) && !WRITES.has(step.op)) {
      await session.close();
      session = await open();
      reopens = false;
    }
    const got = await perform(fondant, session, step);
    if (!matches(step, got)) wrong.push({ name, step, got });
  }
  await session.close();
  return wrong;
}
