/** One piece of work, done by the core and by JavaScript. The two must return equal numbers. */
export interface Race {
  label: string;
  wasm(): Numbers;
  javascript(): Numbers;
}

export type Numbers = number[] | Uint16Array | Int32Array | Float64Array;
