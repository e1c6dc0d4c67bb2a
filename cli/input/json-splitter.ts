import { FileError, quote } from '../errors.js';
import { MAX_RECORD_LENGTH } from './record.js';

export interface Piece {
  line: number;
  json: string;
}

/** Cuts a stream of JSON into the texts of its records: the objects at the top, or in an array at the top. */
export class JsonSplitter {
  hasArray = false;
  private readonly file: string;
  /** The member of the outer object whose array holds the records, if they are wrapped. */
  private readonly key: string | undefined;
  private phase: 'beforeKey' | 'records' | 'afterKey';
  private line = 1;
  private depth = 0;
  private inArray = false;
  private inString = false;
  private isEscaped = false;
  private lastString = '';
  private record: Piece | undefined;

  constructor(file: string, key: string | undefined) {
    this.file = file;
    this.key = key;
    this.phase = key === undefined ? 'records' : 'beforeKey';
  }

  *split(text: string): Generator<Piece> {
    let start = 0;
    for (let index = 0; index < text.length; index++) {
      const character = text[index];
      if (character === '\n') this.line++;
      if (this.phase !== 'records') this.seekKey(character);
      else if (this.record) {
        this.follow(character);
        if (this.depth > 0) continue;
        yield { line: this.record.line, json: this.record.json + text.slice(start, index + 1) };
        this.record = undefined;
      } else if (character === '{') {
        this.record = { line: this.line, json: '' };
        this.depth = 1;
        start = index;
      } else this.passBetweenRecords(character, text, index);
    }
    if (!this.record) return;
    this.record.json += text.slice(start);
    if (this.record.json.length <= MAX_RECORD_LENGTH) return;
    throw this.error('this object is too large for one document. If it wraps the records, give --records KEY');
  }

  finish(): void {
    if (this.record) throw this.error('the file ends inside the object that starts here');
    if (this.inArray) throw this.error('the file ends before the "]" of its array');
    if (this.phase === 'beforeKey') throw this.error(`found no array under ${quote(this.key ?? '')} for --records`);
  }

  private follow(character: string): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (character === '"') this.inString = !this.inString;
    else if (this.inString) {
      if (character === '\n') throw this.error('a string is not closed on its line', this.line - 1);
      this.isEscaped = character === '\\';
    } else if (character === '{' || character === '[') this.depth++;
    else if (character === '}' || character === ']') this.depth--;
  }

  private seekKey(character: string): void {
    const wasInString = this.inString;
    this.follow(character);
    if (this.inString) this.lastString = wasInString ? this.lastString + character : '';
    else if (character === '[' && this.depth === 2 && this.lastString === this.key) {
      this.phase = 'records';
      this.inArray = this.hasArray = true;
    }
  }

  private passBetweenRecords(character: string, text: string, index: number): void {
    if (character === '[' && !this.inArray) this.inArray = this.hasArray = true;
    else if (character === ']' && this.inArray) {
      this.inArray = false;
      this.depth = 1;
      if (this.key !== undefined) this.phase = 'afterKey';
    } else if (!/[\s,]/.test(character)) {
      const [found] = text.slice(index).split('\n', 1);
      throw this.error(`expected a JSON object, but found ${quote(found)}`);
    }
  }

  private error(message: string, line = this.record?.line ?? this.line): FileError {
    return new FileError({ file: this.file, line }, message);
  }
}
