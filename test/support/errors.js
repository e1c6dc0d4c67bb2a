import { AppSearchError } from 'fondant-search';
import { expect } from 'vitest';

export function expectError(error, code, message) {
  expect(error).toBeInstanceOf(AppSearchError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

export async function expectFailure(promise, code, message) {
  expectError(await promise.catch((error) => error), code, message);
}

export const expectRefusal = (promise, message) => expectFailure(promise, 'INVALID_ARGUMENT', message);
