// For tests that put the engine on a disk of their own. Everything else goes through the package's entries.
export { startSession } from '../../bindings/open.js';
export { Channel } from '../../bindings/session/channel.js';
export { Link } from '../../bindings/transports/link.js';
export { AppSearchError } from '../../wire/errors.js';
export { RequestParcel } from '../../wire/messages/request.js';
export { readResponse } from '../../wire/messages/response.js';
export { Core } from '../../worker/core/core.js';
export { createDoor } from '../../worker/engine/door.js';
export { Framer } from '../../worker/storage/frames.js';
