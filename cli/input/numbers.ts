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

/** A cell in JSON's notation, if it is a number with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): string | undefined {
  const parts = PATTERNS[mark].exec(FULL_WIDTH.test(cell) ? cell.normalize('NFKC') : cell);
  if (!parts) return undefined;
  const [, whole, fraction, exponent = ''] = parts;
  return whole.replace(/[^\d-]/g, '') + (fraction ? `.${fraction}` : '') + exponent;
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
