/** Why an address is not matched, by the letter that is posted. */
export const REASONS: Record<string, string> = {
  C: 'COUNTRY UNKNOWN',
  S: 'COUNTRY NOT SELECTED',
  F: 'BAD POSTCODE FORMAT',
  M: 'MULTIPLE MATCHES',
  X: 'CITY/CODE CONFLICT',
  N: 'NOT IN REFERENCE',
};

export const ADDRESS_LIMITS =
  'Streets are not validated, and nothing is certified: a match does not prove that an address exists, or that mail would reach it.';
