// Ways to damage the files of any database. A `stored` database is `{ files, state }`, and may have its own `stateOf`.
import { expect } from 'vitest';
import { stateOf as stateOfNotes } from '../support/notes.js';
import { Random } from '../support/random.js';
import { SECTOR_BYTES, SimulatedDisk } from '../support/simulated-disk.js';
import { range, sample } from './sample.js';

const SAMPLED_DAMAGES = 24;

export const withoutIndex = (stored) => ({ ...stored, files: new Map(stored.files).set('index', new Uint8Array(0)) });

/** Returns whether the damage was reported. If not, it must have made no difference. */
export async function isReported({ files, state, stateOf = stateOfNotes }, name, contents, place) {
  const disk = new SimulatedDisk(new Map(files).set(name, contents));
  const outcome = await disk
    .openSession()
    .then(stateOf)
    .catch((error) => error);
  expect(disk.operationCount, place).toBe(0);
  if (typeof outcome === 'string') expect(outcome, place).toBe(state);
  else
    expect(outcome, place).toMatchObject({ code: 'IO_ERROR', message: expect.stringContaining(`${name} is damaged`) });
  return typeof outcome !== 'string';
}

/** Each of `bits` is the offset of a byte and the number of a bit in it. */
function flipping(bits) {
  return {
    place: bits.map(([at, bit]) => `bit ${bit} of byte ${at}`).join(', '),
    apply(bytes) {
      for (const [at, bit] of bits) bytes[at] ^= 1 << bit;
    },
  };
}

function someBits(random, length, reach) {
  const first = random.int(0, length - reach);
  return flipping(random.list(2, 8, () => [first + random.int(0, reach - 1), random.int(0, 7)]));
}

const sectorAt = (bytes, at) => bytes.subarray(at, at + SECTOR_BYTES);

function filling(length, nextByte) {
  return range(length, SECTOR_BYTES).map((at) => ({
    place: `the sector at ${at}`,
    apply: (bytes) => bytes.set(sectorAt(bytes, at).map(nextByte), at),
  }));
}

function swapping(first, second) {
  return {
    place: `the sectors at ${first} and ${second}`,
    apply(bytes) {
      const kept = sectorAt(bytes, first).slice();
      bytes.set(sectorAt(bytes, second), first);
      bytes.set(kept, second);
    },
  };
}

/** Each lists its cases for a file of `length` bytes. */
export const DAMAGES = {
  'several bits flipped close together': (length, random) => range(400).map(() => someBits(random, length, 64)),
  'several bits flipped anywhere': (length, random) => range(200).map(() => someBits(random, length, length)),
  // In a checksum that only multiplies and rotates, the second flip can undo the first.
  'bit 7 of a byte flipped with bit 4 of the byte 28 further on': (length) =>
    range(length - 28).map((at) =>
      flipping([
        [at, 7],
        [at + 28, 4],
      ]),
    ),
  'a sector of zeros': (length) => filling(length, () => 0),
  'a sector of rubbish': (length, random) => filling(length, () => random.int(0, 255)),
  'two sectors swapped': (length) =>
    range(length - SECTOR_BYTES + 1, SECTOR_BYTES).flatMap((second) =>
      range(second, SECTOR_BYTES).map((first) => swapping(first, second)),
    ),
};

/** No case may make a silent difference. Returns those that changed the file, each with whether it was reported. */
export async function sweepDamage(stored, name, damage) {
  const sound = stored.files.get(name);
  const outcomes = [];
  for (const { place, apply } of sample(DAMAGES[damage](sound.length, new Random(1)), SAMPLED_DAMAGES)) {
    const bytes = sound.slice();
    apply(bytes);
    if (Buffer.compare(bytes, sound) === 0) continue;
    outcomes.push({ place, wasReported: await isReported(stored, name, bytes, place) });
  }
  expect(outcomes.length).toBeGreaterThan(0);
  return outcomes;
}
