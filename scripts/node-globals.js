// Jest's jsdom environment hides these globals, so the bundles for Node take them from its modules.
export { TextDecoder, TextEncoder } from 'node:util';
export { MessageChannel } from 'node:worker_threads';
