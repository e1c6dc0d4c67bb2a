// Says which of the two journal files is current. It has two slots that hold the same, written one after the other, so
// a torn or damaged slot always has a good twin, and committing needs no rename.
import { type Decoded, defineParcel } from '../../wire/parcel/codec.js';
import * as t from '../../wire/parcel/types.js';
import type { Framer } from './frames.js';
import type { StoredFile } from './storage.js';

/** In different sectors. */
const SLOT_OFFSETS = [0, 4096];

const SlotParcel = defineParcel({
  /** Of the slot and of the journal that it names. */
  formatVersion: [1, t.int32, 'required'],
  /** Rises with each write. */
  serial: [2, t.float64, 'required'],
  journalFile: [3, t.int32],
  journalId: [4, t.float64],
  syncedLength: [5, t.float64],
});

export type ManifestState = Required<Omit<Decoded<typeof SlotParcel>, 'serial'>>;

export class Manifest {
  readonly file: StoredFile;
  /** Undefined if neither slot is readable. */
  state: ManifestState | undefined;
  /** Whether both slots are known to name the journal in `state`. Nothing else may be written until they do. */
  isSettled = false;
  /** Whether both also have the same synced length. */
  areSlotsEqual = false;
  private readonly framer: Framer;
  private serial = 0;
  /** The slot that is stale or torn, if one is. It is written first, so the good one is never at risk with it. */
  private weakSlot = 0;

  constructor(file: StoredFile, framer: Framer) {
    this.file = file;
    this.framer = framer;
    const slots = SLOT_OFFSETS.map((offset) => framer.readVersioned(SlotParcel, file, offset)?.value);
    const [first, second] = slots;
    this.weakSlot = first && first.serial > (second?.serial ?? -1) ? 1 : 0;
    const newest = slots[1 - this.weakSlot];
    if (!newest) return;
    const { formatVersion, serial, journalFile = 0, journalId = 0, syncedLength = 0 } = newest;
    this.serial = serial;
    this.state = { formatVersion, journalFile, journalId, syncedLength };
    this.isSettled = first?.journalId === second?.journalId && first?.journalFile === second?.journalFile;
    this.areSlotsEqual = this.isSettled && first?.syncedLength === second?.syncedLength;
  }

  /** If this throws, `state` is unchanged here, and the disk may hold either. */
  write(state: ManifestState, slotCount: 1 | 2): void {
    const count = this.isSettled ? slotCount : 2;
    this.isSettled = this.areSlotsEqual = false;
    for (let written = 0; written < count; written++) {
      const offset = SLOT_OFFSETS[this.weakSlot];
      const slot = { ...state, serial: ++this.serial };
      this.file.write(this.framer.forFormat(state.formatVersion).encodeVersioned(SlotParcel, slot, offset), offset);
      this.file.sync();
      this.weakSlot = 1 - this.weakSlot;
    }
    this.state = state;
    this.isSettled = true;
    this.areSlotsEqual = count === 2;
  }
}
