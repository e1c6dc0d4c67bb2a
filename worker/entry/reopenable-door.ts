// Safari closes every file of an origin when its storage process restarts. The engine then counts as an owner that has
// gone: it answers nothing more, and the tabs send their unanswered calls to the next one, which may be this door again.
import type { Door } from '../../wire/door.js';
import type { BrowserDoor } from '../../wire/engine-script.js';

/** `create` makes the door of one term as owner, which aborts `term` if its files are closed under it. */
export function reopenableDoor(create: (term: AbortController) => Door): BrowserDoor {
  let door: Door;
  let term: AbortController;
  let lost: Promise<void>;

  function begin(): void {
    term = new AbortController();
    door = create(term);
    const ending = door;
    lost = new Promise((resolve) => term.signal.addEventListener('abort', resolve)).then(() => ending.close());
  }

  begin();
  return {
    open(path, options) {
      if (term.signal.aborted) begin();
      return door.open(path, options);
    },
    call(request) {
      const { signal } = term;
      const unlessLost = (response: Uint8Array): Uint8Array => {
        if (signal.aborted) throw new Error('The browser has closed the files');
        return response;
      };
      const response = door.call(request);
      return response instanceof Promise ? response.then(unlessLost) : unlessLost(response);
    },
    close: () => (term.signal.aborted ? lost : door.close()),
    whenFilesAreLost: () => lost,
  };
}
