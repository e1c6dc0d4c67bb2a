// The entry `fondant-search/inline`. scripts/bundles.js links the engine into it.
export { useCoreModule } from '../worker/core/module.js';
export * from './index.js';
