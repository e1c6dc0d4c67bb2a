import * as parcel from 'fondant-search/parcel';
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';

const { AppSearchError, defineParcel, int32, lazy, list, ParcelReader, ParcelWriter, record, string } = parcel;

const Tree = defineParcel({
  name: [1, string, 'required'],
  count: [2, int32],
  big: [3, parcel.int64],
  ratio: [4, parcel.float64],
  isOn: [5, parcel.boolean],
  data: [6, parcel.bytes],
  vector: [7, parcel.float32Array],
  samples: [8, parcel.float64Array],
  colour: [9, parcel.enumeration(['red', 'green'])],
  labels: [10, record(list(parcel.identifier))],
  children: [65_535, list(lazy(() => Tree))],
});

function randomTree(random, depth = 2) {
  const text = () => random.list(0, 9, () => random.pick([...'ab\0é中🍕\ufeff'])).join('');
  const optional = {
    count: random.int(-(2 ** 31), 2 ** 31 - 1),
    big: BigInt(random.int(-(2 ** 31), 2 ** 31 - 1)) << 32n,
    ratio: random.pick([random.next(), -0, Infinity, Number.NaN]),
    isOn: random.chance(0.5),
    data: Uint8Array.from(random.list(0, 70, () => random.int(0, 255))),
    vector: Float32Array.from(random.list(0, 3, () => random.next())),
    samples: Float64Array.from(random.list(0, 3, () => random.next())),
    colour: random.pick(['red', 'green']),
    labels: Object.fromEntries(random.list(0, 2, () => [random.pick([text(), '__proto__']), random.list(0, 2, text)])),
    children: random.list(0, depth, () => randomTree(random, depth - 1)),
  };
  return { name: text(), ...Object.fromEntries(random.subset(Object.entries(optional))) };
}

const hex = (bytes) => Buffer.from(bytes).toString('hex').match(/.{8}/g).join(' ');

test('the framing is that of SafeParcel', () => {
  expect(hex(Tree.encode({ name: 'héllo', count: -2 }))).toBe(
    '454fffff 14000000 01000600 68c3a96c 6c6f0000 02000400 feffffff',
  );
});

test.each([65_531, 65_534, 65_535, 65_536, 200_001])('a field of %i bytes takes the right form', (size) => {
  const value = { name: 'x'.repeat(size), children: [{ name: '', data: new Uint8Array(size).fill(7) }], count: 1 };
  const bytes = Tree.encode(value);
  expect(new DataView(bytes.buffer, bytes.byteOffset).getUint16(10, true)).toBe(Math.min(size, 0xffff));
  expect(Buffer.compare(Tree.encode(Tree.decode(bytes)), bytes)).toBe(0);
  expect(Tree.decode(bytes).name).toBe(value.name);
});

test('values come back as they went in, also from an unaligned buffer', () => {
  const random = new Random(1);
  for (let run = 0; run < 300; run++) {
    const tree = randomTree(random);
    expect(Tree.decode(Uint8Array.of(0, ...Tree.encode(tree)).subarray(1))).toEqual(tree);
  }
});

test('unknown fields are skipped, and order is free', () => {
  const writer = new ParcelWriter(0);
  const object = writer.beginObject();
  writer.writeInt32(2, 7);
  writer.writeBytes(99, new Uint8Array(70_001));
  writer.writeString(1, 'last');
  writer.endObject(object);
  const bytes = writer.finish();
  expect(Tree.decode(bytes)).toEqual({ count: 7, name: 'last' });
  const layout = [];
  for (const fields = new ParcelReader(bytes).nextObject(); fields.next(); )
    layout.push(`${fields.id}: ${fields.size}`);
  expect(layout).toEqual(['2: 4', '99: 70001', '1: 4']);
});

test.each([
  [{}, 'name is required'],
  [{ name: 'a', cuont: 1 }, 'cuont is not a known option'],
  [{ name: 'a', count: 2 ** 31 }, 'count must be a 32-bit integer'],
  [{ name: 'a', children: [{ name: 'b', colour: 'blue' }] }, 'children[0].colour must be one of "red", "green"'],
  [{ name: 'a', labels: { k: ['\ud800'] } }, 'labels["k"][0] must be well-formed'],
])('a bad value is refused by its path (%#)', (value, message) => expect(() => Tree.encode(value)).toThrow(message));

test('two fields cannot share an id', () => {
  expect(() => defineParcel({ a: [1, int32], b: [1, int32] })).toThrow('"b" needs an id of its own');
});

test('endless nesting is refused in both directions', () => {
  const Chain = defineParcel({ next: [1, lazy(() => Chain)] });
  const circular = {};
  circular.next = circular;
  expect(() => Chain.encode(circular)).toThrow('nested too deeply');
  const levels = 20_000;
  const headers = (_, level) => [level % 2 ? 0xffff0001 : 0xffff4f45, (levels - level - 1) * 8];
  const words = Uint32Array.from(Array.from({ length: levels }, headers).flat());
  expect(() => Chain.decode(new Uint8Array(words.buffer))).toThrow('nested more than 256 deep');
});

test('every truncation, and an oversized field, is a clear error', () => {
  const bytes = Tree.encode({ name: 'some text', children: [{ name: 'more' }] });
  for (let length = 0; length < bytes.length; length++) {
    expect(() => Tree.decode(bytes.subarray(0, length))).toThrow('Malformed parcel');
  }
  bytes[11] = 1;
  expect(() => Tree.decode(bytes)).toThrow(/field 1 at byte 12 claims 265 bytes/);
});

test('a damaged parcel gives a value or an AppSearchError', () => {
  const random = new Random(2);
  const outcomes = new Set();
  for (let run = 0; run < 5000; run++) {
    const bytes = Tree.encode(randomTree(random));
    for (let flaws = random.int(1, 4); flaws > 0; flaws--) {
      const at = random.int(0, bytes.length - 1);
      bytes.fill(random.pick([0, 0xff, random.int(0, 255)]), at, at + random.pick([1, 1, 2, 6]));
    }
    try {
      outcomes.add(typeof Tree.decode(bytes).name);
    } catch (error) {
      outcomes.add(error instanceof AppSearchError ? error.code : error);
    }
  }
  expect(outcomes).toEqual(new Set(['string', 'INVALID_ARGUMENT']));
});
