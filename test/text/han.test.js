import 'fondant-search/languages/han';
import { expect, test } from 'vitest';
import { hanVariants } from '../../worker/text/han.ts';

test.for(['图圖', '书書', '馆館', '电電', '脑腦', '发發髮', '台臺', '里裡裏', '为為爲', '㓆𠗣'])('%s meet', (group) => {
  for (const one of group) {
    for (const other of group) expect(hanVariants(one).includes(other), one + other).toBe(one !== other);
  }
});

test('any other character has no variants', () => {
  expect(['人', 'a', ' ', '\n', ''].flatMap(hanVariants)).toEqual([]);
});

test('variants are few, and mutual', () => {
  for (let code = 0x3400; code < 0x32400; code++) {
    const character = String.fromCodePoint(code);
    const variants = hanVariants(character);
    if (variants.length > 0) expect(variants.length).toBeLessThanOrEqual(5);
    for (const other of variants) expect(hanVariants(other)).toContain(character);
  }
});
