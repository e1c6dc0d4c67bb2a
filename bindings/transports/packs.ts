import type { PackSource } from '../../wire/packs.js';

/** The list of the chunks is a chunk too, since their hashed names do not compress. */
export const packText: PackSource = async (name) => {
  const { default: importers } = await import('fondant:packs');
  return (await importers[name]()).default;
};
