export type DecimalMark = 'point' | 'comma';

/**
 * No leading zero, no plus and no bare exponent, so that 007, +4930123 and 12E3 stay text. The groups are the whole
 * part, the fraction and the exponent.
 */
function numberPattern(decimal: string, thousands: string): RegExp {
  const whole = `-?(?:0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${thousands}'’\u00a0\u202f]\\d{3})+)`;
  return new RegExp(`^(${whole})(?:[${decimal}](\\d+))?([eE][+-]\\d+|(?<=[${decimal}]\\d+)[eE]\\d+)?$`);
}

const PATTERNS = { point: numberPattern('.', ','), comma: numberPattern(',', '.') };
/** Digits as East Asian keyboards type them. */
const FULL_WIDTH = /^[０-９，．－,.-]+$/;
const [COMMA, MINUS, POINT, ZERO] = [0x2c, 0x2d, 0x2e, 0x30];
const NUMBER_CHARACTERS = /^[-－]?[\d０-９.,，．'’\u00a0\u202f]+(?:[eE][+-]?\d+)?$/;

/** A cell in JSON's notation, if it is a number with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): string | undefined {
  const parts = PATTERNS[mark].exec(FULL_WIDTH.test(cell) ? cell.normalize('NFKC') : cell);
  if (!parts) return undefined;
  const [, whole, fraction, exponent = ''] = parts;
  return whole.replace(/[^\d-]/g, '') + (fraction ? `.${fraction}` : '') + exponent;
}

/** Between the digits and their wide forms. */
export function startsLikeWord(cell: string): boolean {
  const first = cell.charCodeAt(0);
  return first > ZERO + 9 && first < 0xff0d;
}

/** Spares dates and other text the slower patterns. */
export function mayBeNumber(cell: string): boolean {
  return NUMBER_CHARACTERS.test(cell);
}

/** A shortcut for the usual number: at most 15 characters, no thousands separator and no exponent. */
export function readShortNumber(cell: string, mark: DecimalMark): number | undefined {
  const { length } = cell;
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  const sign = mark === 'point' ? POINT : COMMA;
  if (length > 15 || length === start) return undefined;
  if (cell.charCodeAt(start) === ZERO && length > start + 1 && cell.charCodeAt(start + 1) !== sign) return undefined;
  let digits = 0;
  let divisor = 0;
  for (let index = start; index < length; index++) {
    const code = cell.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      divisor *= 10;
    } else if (code === sign && divisor === 0 && index > start && index < length - 1) divisor = 1;
    else return undefined;
  }
  // Both are exact, so their quotient is rounded just as `Number` would round the text.
  return (start === 1 ? -digits : digits) / (divisor || 1);
}

/** The value of a number in JSON's notation. Undefined if neither a long nor a double has all its digits. */
export function exactValue(notation: string): number | bigint | undefined {
  const value = Number(notation);
  if (notation.length < 16 && !/e/i.test(notation)) return value;
  if (/^-?\d+$/.test(notation) && !Number.isSafeInteger(value)) {
    const whole = BigInt(notation);
    if (BigInt.asIntN(64, whole) === whole) return whole;
  }
  const digits = significantDigits(notation);
  if (digits === '') return value;
  if (!Number.isFinite(value) || digits.length > 17) return undefined;
  const spellings = [String(value), value.toExponential(digits.length - 1)];
  return spellings.some((spelling) => significantDigits(spelling) === digits) ? value : undefined;
}

function significantDigits(notation: string): string {
  return notation.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}
