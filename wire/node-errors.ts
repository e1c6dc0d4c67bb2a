// What the errors of Node's file system mean, where systems and versions name one cause in several ways.

/** For the errors that libuv has no name for. Neither system gives files the other's numbers. */
const UNNAMED: Record<number, string> = { 122: 'EDQUOT', 69: 'EDQUOT', 102: 'EOPNOTSUPP' };

/** Such as `ENOENT`. Empty if the error is not the system's. */
export function systemCode(error: unknown): string {
  const { code, errno, message } = (error ?? {}) as NodeJS.ErrnoException;
  const number = errno ?? /Unknown system error (-\d+)/.exec(`${code} ${message}`)?.[1];
  const isNamed = typeof code === 'string' && !/^unknown/i.test(code);
  return isNamed ? code : (UNNAMED[Math.abs(Number(number))] ?? '');
}

/** A full disk, a spent quota, or a file at its greatest size. */
export function isOutOfSpace(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(systemCode(error));
}

/** The file system has no such operation. */
export function isUnsupported(error: unknown): boolean {
  return ['EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'].includes(systemCode(error));
}

/** By the system, or by the permission model of Node or Deno. */
export function isForbidden(error: unknown): boolean {
  return (
    ['EACCES', 'EPERM', 'ERR_ACCESS_DENIED'].includes(systemCode(error)) || (error as Error)?.name === 'NotCapable'
  );
}
