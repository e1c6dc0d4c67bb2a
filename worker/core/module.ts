import core from 'fondant:core';
import { AppSearchError, describe, invalidArgument, messageOf } from '../../wire/errors.js';

let compiled: Promise<WebAssembly.Module> | undefined;

/** @internal The compiled core, which all instances share. */
export function coreModule(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  return compiled;
}

/**
 * For a runtime that compiles no WebAssembly from bytes: takes the `WebAssembly.Module` that it made of the file
 * `fondant-search/core.wasm`. Call it before the first session opens.
 */
export function useCoreModule(module: object): void {
  requireWebAssembly();
  if (!(module instanceof WebAssembly.Module)) {
    throw invalidArgument(`useCoreModule takes a WebAssembly.Module, not ${describe(module)}`);
  }
  compiled = Promise.resolve(module);
}

async function compile(): Promise<WebAssembly.Module> {
  requireWebAssembly();
  try {
    if (core instanceof WebAssembly.Module) return core;
    return await WebAssembly.compile(typeof core === 'function' ? await core() : core);
  } catch (cause) {
    const needs = "Fondant needs WebAssembly with SIMD, and under a content security policy 'wasm-unsafe-eval'";
    const advice = 'On a server that compiles no bytes, give useCoreModule the file "fondant-search/core.wasm"';
    throw new AppSearchError('UNAVAILABLE', `${needs}: ${messageOf(cause)}. ${advice}`, { cause });
  }
}

function requireWebAssembly(): void {
  if (typeof WebAssembly !== 'undefined') return;
  const causes = "Node's --jitless and Safari's Lockdown Mode turn it off";
  throw new AppSearchError('UNAVAILABLE', `Fondant needs WebAssembly, and this runtime has none. ${causes}`);
}
