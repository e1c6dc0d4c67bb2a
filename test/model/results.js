// Comparing a session's results with a model's matches.
import { expect } from 'vitest';
import { keyOf } from './model.js';

const TOLERANCE = 1e-9;

export const IDS_ONLY = { projections: { '*': [] } };
export const ONE_PAGE = { ...IDS_ONLY, resultCountPerPage: 10_000 };

export const summarize = (results) => results.map(({ document, rankingSignal }) => [keyOf(document), rankingSignal]);
export const summarizeMatches = (matches) => matches.map(({ document, signal }) => [keyOf(document), signal]);

/**
 * Checks that the results are the model's matches with the model's signals. Sums may differ in their last bits, so
 * the model then adopts the engine's signals, and everything after is compared exactly.
 */
export function adoptSignals(matches, results, context) {
  const signals = new Map(summarize(results));
  expect(results.map(({ document }) => keyOf(document)).sort(), context).toEqual(
    matches.map(({ document }) => keyOf(document)).sort(),
  );
  const isClose = ({ document, signal }) => Math.abs(signals.get(keyOf(document)) - signal) <= TOLERANCE * (1 + signal);
  const wrong = matches.filter((match) => !isClose(match));
  expect(
    wrong.slice(0, 3).map(({ document, signal }) => [keyOf(document), signal, signals.get(keyOf(document))]),
    context,
  ).toEqual([]);
  for (const match of matches) match.signal = signals.get(keyOf(match.document));
}
