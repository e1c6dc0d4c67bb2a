import type { Report } from '../report/report.js';
import { measureSize } from '../size.js';

export async function run(report: Report): Promise<void> {
  const { apiGzipBytes, engineGzipBytes, gzipBytes } = await measureSize();
  report.table(
    ['A worker session in a browser', 'Minified and gzipped, KB'],
    [
      ['The API', apiGzipBytes / 1000],
      ['The engine, with its WebAssembly', engineGzipBytes / 1000],
      ['In all', gzipBytes / 1000],
    ],
  );
  report.atMost('The download in KB', gzipBytes / 1000, 150);
}
