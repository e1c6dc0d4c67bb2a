import { availableParallelism, cpus, totalmem, type } from 'node:os';

export function describeMachine(): string {
  const processor = `${cpus()[0]?.model.trim() ?? process.arch}, ${availableParallelism()} cores`;
  return `${processor}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()} ${process.arch}, Node ${process.versions.node}.`;
}
