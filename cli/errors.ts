import { getSystemErrorMap } from 'node:util';

export const ExitCode = { Failure: 1, Usage: 2 } as const;

/** A failure that the user can put right. Its message is all that is printed. */
export class CommandError extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number = ExitCode.Failure) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** Something is wrong with one record, and the others can still be read. Whoever knows its place reports it. */
export class RecordError extends Error {}

export interface Place {
  file: string;
  line: number;
}

/** A file cannot be read beyond this place. */
export class FileError extends CommandError {
  readonly place: Place;
  readonly problem: string;

  constructor(place: Place, problem: string) {
    super(at(place, problem));
    this.place = place;
    this.problem = problem;
  }
}

/** The command line asks for something that cannot be meant. */
export class UsageError extends CommandError {
  constructor(message: string) {
    super(message, ExitCode.Usage);
  }
}

export function at({ file, line }: Place, message: string): string {
  return `${file}:${line}: ${message}`;
}

/** Short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** "no such file or directory", without the code and the name of the system call. */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || message;
}
