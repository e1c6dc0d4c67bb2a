// The other end of isolate.ts.
const loading: Promise<Record<string, (input: unknown) => unknown>> = import(process.argv[2]);

process.once('disconnect', () => process.exit());
process.on('message', async ({ name, input }: { name: string; input: unknown }) => {
  const module = await loading;
  const output = await module[name](input);
  process.send?.({ output });
});
