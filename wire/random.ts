/** 53 random bits. Not from `Math.random`, which tests replace with a constant. */
export function randomInteger(): number {
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 11) * 2 ** 32 + low;
}
