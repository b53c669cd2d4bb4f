import { randomInt } from 'node:crypto';
import { zeroFilled } from '../../core/calendar';
import { Refusal } from '../../core/expression';
import type { Cipher, Later } from './cipher';

// United States Social Security numbers, as nine digits: area, group and serial number.

const RESERVED = ['078051120', '219099999', '457555462'];
const [GROUPS, SERIALS] = [99, 9999];
/** The last area that was in use before they were given out at random, and the last that is now. */
export const LAST_AREAS = { classic: 772, all: 899 };

const areaOf = (digits: string): number => Number(digits.slice(0, 3));

export function ssnDigits(text: string): string | undefined {
  return /^\d{3}([-. ]?)\d\d\1\d{4}$/.test(text) ? text.replace(/\D/g, '') : undefined;
}

export const withDashes = (digits: string): string => digits.replace(/^(...)(..)/, '$1-$2-');

export function ssnProblem(digits: string, checksGroup: boolean): string | undefined {
  const area = areaOf(digits);
  if (area === 0 || area === 666 || area > LAST_AREAS.all) return 'Its area number is not in use.';
  if (checksGroup && digits.slice(3, 5) === '00') return 'Its group number is not in use.';
  if (digits.endsWith('0000')) return 'Its serial number is 0000.';
  return RESERVED.includes(digits) ? 'It is a reserved number.' : undefined;
}

/** A part that is all zeros or not in use stays so, which keeps valid and invalid numbers apart, and the mask one-to-one. */
export function maskSsn(cipher: Cipher, digits: string, masksArea = false): Later<string> {
  const [area, group, serial] = [areaOf(digits), Number(digits.slice(3, 5)), Number(digits.slice(5))];
  const movesArea = masksArea && area > 0 && area !== 666 && area <= LAST_AREAS.all;
  const later = cipher.digits(
    [movesArea ? area - (area > 666 ? 2 : 1) : 0, Math.max(0, group - 1), Math.max(0, serial - 1)],
    [movesArea ? LAST_AREAS.all - 1 : 1, group > 0 ? GROUPS : 1, serial > 0 ? SERIALS : 1],
    movesArea ? undefined : `area ${area}`,
  );
  return () => {
    const [a = 0, g = 0, s = 0] = later();
    const masked =
      zeroFilled(movesArea ? a + (a >= 665 ? 2 : 1) : area, 3) +
      zeroFilled(group && g + 1, 2) +
      zeroFilled(serial && s + 1, 4);
    return RESERVED.includes(masked) ? maskSsn(cipher, masked, masksArea)() : masked;
  };
}

/** Gives out numbers that differ from each other: in each area from the newest group down, and from serial 0001 up. */
export class SsnIssuer {
  private readonly counts = new Map<number, number>();

  constructor(private readonly lastArea: number) {}

  next(like?: string): string | Refusal {
    const drawn = like === undefined ? randomInt(1, this.lastArea) : undefined;
    const area = drawn === undefined ? areaOf(like ?? '') : drawn + Number(drawn >= 666);
    const count = this.counts.get(area) ?? 0;
    if (count >= GROUPS * SERIALS) return new Refusal('Its area has no number left.');
    this.counts.set(area, count + 1);
    const digits =
      zeroFilled(area, 3) +
      zeroFilled(GROUPS - Math.floor(count / SERIALS), 2) +
      zeroFilled((count % SERIALS) + 1, 4);
    return RESERVED.includes(digits) ? this.next(digits) : digits;
  }
}
