/** 53 random bits. Not from `Math.random`, which tests replace with a constant. */
export function randomInteger(): number {
  try {
    const [high, low] = crypto.getRandomValues(new Uint32Array(2));
    return (high >>> 11) * 2 ** 32 + low;
  } catch {
    // Cloudflare's workerd refuses outside a request.
    return Math.floor(Math.random() * 2 ** 53);
  }
}
