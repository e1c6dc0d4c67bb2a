// Finds the files behind the arguments of `index`.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { CommandError, causeOf, UsageError } from '../errors.js';
import { counted } from '../output/terminal.js';
import { type Bytes, bytesOfFile, headOf, Spool } from './bytes.js';
import { describeUnreadable, FORMATS, type Format, formatOf, isGzip, isPage } from './formats.js';

export interface Source {
  /** As the user would write it, for messages. */
  file: string;
  /** What ids are made from. The same from any working directory. */
  name: string;
  /** Its name in the folder through which it was found. That of a link is not the name of its target. */
  nameInFolder?: string;
  format: Format;
  bytes: Bytes;
}

interface SourceOptions {
  path: string;
  format?: Format;
  signal: AbortSignal;
  note(message: string): void;
}

export class Sources {
  /** By name, so that a file that is reached twice is read once. */
  private readonly found = new Map<string, Source>();
  private readonly folders = new Set<string>();
  /** Names are relative to the folder that holds the database, so a project can move as a whole. */
  private readonly base: string;
  private readonly options: SourceOptions;
  private readonly spool = new Spool();
  private names: Set<string> | undefined;

  constructor(options: SourceOptions) {
    this.base = dirname(realPath(resolve(options.path)));
    this.options = options;
  }

  get files(): Source[] {
    return [...this.found.values()];
  }

  async add(argument: string): Promise<void> {
    const stats = argument === '-' ? undefined : attempt(argument, () => statSync(argument));
    if (stats?.isDirectory()) return this.addFolder(argument);
    const file = stats ? argument : 'stdin';
    const format = this.options.format ?? formatOf(file);
    if (!format) {
      const what = stats?.isFile() && attempt(file, () => describeUnreadable(headOf(bytesOfFile(file, stats.size))));
      throw new UsageError(
        what ? `${file}: ${what}` : `Cannot tell the format of ${file}; give --format ${FORMATS.join('|')}`,
      );
    }
    if (stats?.isFile()) return this.addFile(file, format);

    const input: Readable = stats ? createReadStream(file) : process.stdin;
    const bytes = await this.spool.keep(addAbortSignal(this.options.signal, input));
    const hash = createHash('sha256');
    for (const chunk of bytes.chunks()) hash.update(chunk);
    const name = `stdin-${hash.digest('hex').slice(0, 12)}`;
    this.found.set(name, { file, name, format, bytes: await this.unpack(file, bytes) });
  }

  /** Whether an id is the name of one of these files, or of a row in it. Ask only once all have been opened. */
  hasMade(id: string): boolean {
    this.names ??= new Set(this.files.map(({ name }) => name));
    return this.names.has(id.replace(/#\d+$/, ''));
  }

  /** Whether `name` is that of a file that is no longer in a folder that was read. */
  isGone(name: string): boolean {
    const path = resolve(this.base, name);
    if (this.folders.size === 0 || !formatOf(name) || existsSync(path)) return false;
    let parent = dirname(path);
    while (!existsSync(parent)) parent = dirname(parent);
    return this.folders.has(realpathSync(parent));
  }

  private nameOf(path: string): string {
    return relative(this.base, path).replaceAll(sep, '/');
  }

  private async addFile(file: string, format: Format, nameInFolder?: string): Promise<void> {
    const path = realpathSync(file);
    const name = this.nameOf(path);
    const bytes = await this.unpack(file, bytesOfFile(path, statSync(path).size));
    nameInFolder ??= this.found.get(name)?.nameInFolder;
    this.found.set(name, { file, name, nameInFolder, format, bytes });
  }

  private async unpack(file: string, bytes: Bytes): Promise<Bytes> {
    if (!attempt(file, () => isGzip(headOf(bytes)))) return bytes;
    try {
      const unpacked = pipeline(Readable.from(bytes.chunks()), createGunzip(), () => {});
      return await this.spool.keep(addAbortSignal(this.options.signal, unpacked));
    } catch (error) {
      throw new CommandError(`Cannot unpack the gzip file ${file}: ${(error as Error).message}`);
    }
  }

  private async addFolder(folder: string): Promise<void> {
    const { format: wanted, note } = this.options;
    const real = realpathSync(folder);
    const others: string[] = [];
    for (const file of this.walk(folder)) {
      const format = formatOf(file);
      const isWanted = format && (wanted ? format === wanted : isPage(format));
      if (!isWanted || !statSync(file, { throwIfNoEntry: false })?.isFile()) others.push(file);
      else await this.addFile(file, format, this.nameOf(join(real, relative(folder, file))));
    }
    if (others.length === 0) return;
    const example = `such as ${others[0]} (--format chooses another kind)`;
    const kinds = wanted ?? 'Markdown, HTML or text';
    note(`${folder}: left out ${counted(others.length, 'file')} other than ${kinds}, ${example}`);
  }

  private *walk(folder: string): Generator<string> {
    const real = realpathSync(folder);
    if (this.folders.has(real)) return;
    this.folders.add(real);
    for (const name of attempt(folder, () => readdirSync(folder)).sort()) {
      // Excel marks an open workbook with a file whose name starts with ~$.
      if (name.startsWith('.') || name.startsWith('~$') || name === 'node_modules') continue;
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
