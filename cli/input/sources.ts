// Finds the files behind the arguments of `index`.
import { createHash } from 'node:crypto';
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CommandError, causeOf, ExitCode } from '../errors.js';
import { counted } from '../output/terminal.js';

const EXTENSIONS = {
  json: ['.json'],
  jsonl: ['.jsonl', '.ndjson'],
  csv: ['.csv'],
  tsv: ['.tsv', '.tab'],
  markdown: ['.md', '.markdown', '.mdx'],
  html: ['.html', '.htm', '.xhtml'],
  text: ['.txt', '.text', '.rst'],
};

export type Format = keyof typeof EXTENSIONS;
export const FORMATS = Object.keys(EXTENSIONS) as Format[];

export interface Source {
  /** As the user would write it, for messages. */
  file: string;
  /** Where its bytes are. */
  path: string;
  /** What ids are made from. The same from any working directory. */
  name: string;
  format: Format;
  size: number;
}

/** Whether a file of this format is one document. */
export function isPage(format: Format | undefined): boolean {
  return format === 'markdown' || format === 'html' || format === 'text';
}

export function formatOf(file: string): Format | undefined {
  return FORMATS.find((format) => EXTENSIONS[format].includes(extname(file).toLowerCase()));
}

export class Sources {
  /** By real path, so that a file that is reached twice is read once. */
  private readonly found = new Map<string, Source>();
  private readonly folders = new Set<string>();
  /** Names are relative to the folder that holds the database, so a project can move as a whole. */
  private readonly base: string;
  private readonly format: Format | undefined;
  private readonly note: (message: string) => void;
  private scratch: string | undefined;

  constructor(databasePath: string, format: Format | undefined, note: (message: string) => void) {
    this.base = dirname(realPath(resolve(databasePath)));
    this.format = format;
    this.note = note;
  }

  get files(): Source[] {
    return [...this.found.values()];
  }

  /** Input is read more than once, so what comes through a pipe is first copied to a file. */
  async add(argument: string): Promise<void> {
    const stats = argument === '-' ? undefined : attempt(argument, () => statSync(argument));
    if (stats?.isDirectory()) return this.addFolder(argument);
    const file = stats ? argument : 'stdin';
    const format = this.format ?? formatOf(file);
    if (!format) {
      throw new CommandError(`Cannot tell the format of ${file}; give --format ${FORMATS.join('|')}`, ExitCode.Usage);
    }
    if (stats?.isFile()) return this.addFile(file, format);

    this.scratch ??= mkdtempSync(join(tmpdir(), 'fondant-'));
    const path = join(this.scratch, String(this.found.size));
    const input = stats ? createReadStream(file) : process.stdin;
    const hash = createHash('sha256');
    await pipeline(
      input.on('data', (bytes: Buffer) => hash.update(bytes)),
      createWriteStream(path),
    );
    const name = `stdin-${hash.digest('hex').slice(0, 12)}`;
    this.found.set(path, { file, path, name, format, size: statSync(path).size });
  }

  removeCopies(): void {
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  }

  /** Whether `name` is that of a page that is no longer in a folder that was read. */
  isGone(name: string): boolean {
    const path = resolve(this.base, name);
    if (!isPage(formatOf(name)) || existsSync(path)) return false;
    let parent = dirname(path);
    while (!existsSync(parent)) parent = dirname(parent);
    return this.folders.has(parent);
  }

  private addFile(file: string, format: Format): void {
    const path = realpathSync(file);
    const name = relative(this.base, path).replaceAll(sep, '/');
    this.found.set(path, { file, path, name, format, size: statSync(path).size });
  }

  private addFolder(folder: string): void {
    const others: string[] = [];
    for (const file of this.walk(folder)) {
      const format = formatOf(file);
      const isWanted = format && (this.format ? format === this.format : isPage(format));
      if (isWanted && statSync(file, { throwIfNoEntry: false })?.isFile()) this.addFile(file, format);
      else others.push(file);
    }
    if (others.length === 0) return;
    const wanted = this.format ?? 'Markdown, HTML or text';
    const example = `such as ${others[0]} (--format chooses another kind)`;
    this.note(`${folder}: left out ${counted(others.length, 'file')} other than ${wanted}, ${example}`);
  }

  private *walk(folder: string): Generator<string> {
    const real = realpathSync(folder);
    if (this.folders.has(real)) return;
    this.folders.add(real);
    for (const name of attempt(folder, () => readdirSync(folder)).sort()) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const path = join(folder, name);
      if (attempt(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory()) yield* this.walk(path);
      else yield path;
    }
  }
}

/** Also for a path that does not exist yet. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));
}

function attempt<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new CommandError(`Cannot read ${path}: ${causeOf(error)}`);
  }
}
