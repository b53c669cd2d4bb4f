import { KinsetError } from '../../core/errors';

// What was typed in a list's column.

export function yesOrNo(text: string): boolean {
  if (/^[YN]?$/i.test(text)) return text.toUpperCase() === 'Y';
  throw new KinsetError('Type Y or N.');
}

/** Blank is none. */
export function limitIn(text: string, least: number, most = 999_999_999_999): number | undefined {
  const number = /^\d[\d,]*$/.test(text) ? Number(text.replaceAll(',', '')) : NaN;
  if (text === '' || (number >= least && number <= most)) return text === '' ? undefined : number;
  throw new KinsetError(
    `Type a whole number from ${least}${most < 1e9 ? ` to ${most}` : ''}, or leave it blank.`,
  );
}
