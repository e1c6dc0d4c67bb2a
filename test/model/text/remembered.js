/** `compute`, called once for each key. */
export function remembered(compute, known = new Map()) {
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
}
