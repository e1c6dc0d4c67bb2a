// Loads Node's engine on demand: most sessions run it in a worker.
import type { HostSettings, PlatformHost } from '../../worker/platform/host.js';
import { directEngine } from './direct.js';
import { packText } from './packs.js';
import type { EngineOptions, EventListener, Transport } from './transport.js';

export async function startInline({ path, isReadOnly }: EngineOptions, onEvent: EventListener): Promise<Transport> {
  const { createNodeDoor } = await import('../../worker/entry/node-door.js');
  await offerPacks();
  return directEngine(createNodeDoor(onEvent)).open(path, { isReadOnly });
}

export async function startInlineHost(settings: HostSettings): Promise<PlatformHost> {
  const { PlatformHost } = await import('../../worker/platform/host.js');
  await offerPacks();
  return PlatformHost.start(settings);
}

async function offerPacks(): Promise<void> {
  const { useNodePacks } = await import('../../worker/entry/node-packs.js');
  useNodePacks(packText);
}
