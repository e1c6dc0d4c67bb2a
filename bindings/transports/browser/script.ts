// Where the engine's script comes from, and what to say when the browser will not run it.
import { AppSearchError, messageOf } from '../../../wire/errors.js';

let embedded: Promise<string> | undefined;

/** The script is a chunk of its own, so an app that serves the worker file never downloads it. */
export function embeddedScriptUrl(): Promise<string> {
  embedded ??= import('fondant:worker-source').then(
    ({ default: source }) => URL.createObjectURL(new Blob([source], { type: 'text/javascript' })),
    (cause) => {
      embedded = undefined;
      throw new AppSearchError('UNAVAILABLE', `Cannot download the search engine: ${messageOf(cause)}`, { cause });
    },
  );
  return embedded;
}

/** Browsers give no reason when a policy blocks a script, so this names the rule that would. */
export function cannotStart(
  directive: 'worker-src' | 'script-src',
  isEmbedded: boolean,
  cause: unknown,
): AppSearchError {
  const advice = isEmbedded
    ? `The page's Content Security Policy must allow "${directive} blob:". Or serve the file "fondant-search/worker" and name it in the \`worker\` option`
    : `The \`worker\` option must lead to the file "fondant-search/worker" on the page's origin, and the page's Content Security Policy must allow it in "${directive}"`;
  const inMemory = 'The entry "fondant-search/inline" loads no script, and works in memory';
  const message = `Cannot start the search engine: ${messageOf(cause)}. ${advice}. ${inMemory}`;
  return new AppSearchError('UNAVAILABLE', message, { cause });
}
