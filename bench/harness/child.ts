// The other end of isolate.js.
const loading = import(process.argv[2]);

process.once('disconnect', () => process.exit());
process.on('message', async ({ name, input }) => {
  const module = await loading;
  process.send({ output: await module[name](input) });
});
