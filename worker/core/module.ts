import wasm from 'fondant:core';
import { AppSearchError, messageOf } from '../../wire/errors.js';

let compiled: Promise<WebAssembly.Module> | undefined;

/** The compiled core, which all instances share. */
export function coreModule(): Promise<WebAssembly.Module> {
  compiled ??= WebAssembly.compile(wasm).catch((cause) => {
    const needs = "Fondant needs WebAssembly with SIMD, and under a content security policy 'wasm-unsafe-eval'";
    throw new AppSearchError('UNAVAILABLE', `${needs}: ${messageOf(cause)}`, { cause });
  });
  return compiled;
}
