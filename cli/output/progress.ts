import { SingleBar } from 'cli-progress';

/** Runs `work` under a progress bar, which only a terminal sees and which leaves nothing behind. */
export async function withProgress<T>(
  label: string,
  total: number,
  work: (advance: (amount: number) => void) => Promise<T>,
): Promise<T> {
  const bar = new SingleBar({
    format: `${label} {bar} {percentage}%`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    // Otherwise wrapping is switched off, and stays off after Ctrl-C.
    linewrap: true,
  });
  bar.start(total, 0);
  try {
    return await work((amount) => bar.increment(amount));
  } finally {
    bar.stop();
  }
}
