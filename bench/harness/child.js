// The other end of isolate.js.
process.once('disconnect', () => process.exit());
process.once('message', async ({ moduleUrl, name, input }) => {
  const module = await import(moduleUrl);
  const output = await module[name](input);
  process.send({ output }, () => process.exit());
});
