import { AppSearchError } from '../../../wire/errors.js';

export function noFiles(problem: string): AppSearchError {
  const needs = '`path` needs synchronous file access, which exists only in Node and in dedicated workers';
  const advice = 'Leave `path` out, and fill the database from a `snapshot`';
  return new AppSearchError('UNAVAILABLE', `${problem}: ${needs}. ${advice}`);
}
