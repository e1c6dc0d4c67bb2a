// The one file in bindings/ that loads the engine. It does so on demand: most sessions run it in a worker.
import { type Request, RequestParcel } from '../../wire/messages/request.js';
import { readResponse } from '../../wire/messages/response.js';
import type { HostSettings, PlatformHost } from '../../worker/platform/host.js';
import type { EngineOptions, EventListener, Transport } from './transport.js';

export async function startInline({ path, isReadOnly }: EngineOptions, onEvent: EventListener): Promise<Transport> {
  const { createNodeDoor } = await import('../../worker/entry/node-door.js');
  const door = createNodeDoor(onEvent);
  readResponse(await door.open(path, { isReadOnly }));
  return {
    isBroken: false,
    call: async (request: Request) => door.call(RequestParcel.encode(request)),
    close: () => door.close(),
  };
}

export async function startInlineHost(settings: HostSettings): Promise<PlatformHost> {
  const { PlatformHost } = await import('../../worker/platform/host.js');
  return PlatformHost.start(settings);
}
