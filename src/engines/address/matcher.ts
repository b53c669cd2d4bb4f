import { editDistance } from '../../core/names';
import { formattedCode, hasPattern } from './countries';
import { labelHasState } from './labels';
import type { Locality, PostalData } from './reference';
import { cityKey, compact, folded } from './spelling';

export const STATUS = {
  confirmed: 1,
  corrected: 2,
  indeterminate: 3,
  reformatted: 4,
  noData: 5,
  multiple: 6,
} as const;
const { confirmed, corrected, indeterminate, reformatted, noData, multiple } = STATUS;
const MOST_EDITS = 2;

export interface LastLine {
  city: string;
  state: string;
  code: string;
}

export interface Match extends LastLine {
  statuses: Record<'city' | 'state' | 'code' | 'pair', number>;
  /** Why it is not matched. */
  reason: string;
  category: 'B' | 'C';
}

const stateOf = ({ state, stateCode }: Locality): string => (/^[A-Z]+$/.test(stateCode) ? stateCode : state);

/** By its code, its name, or the last word of that, as Aargau is of Kanton Aargau. */
const isInState = ({ state, stateCode }: Locality, given: string): boolean =>
  [stateCode, state, state.replace(/^(Kanton|Canton (de|du|of)) /, '')].some(
    (each) => folded(each) === folded(given),
  );

/** The start of its name, or that with a slip. Two letters that the data lacks may well be a territory. */
const isLikeState = ({ state }: Locality, given: string): boolean =>
  folded(given).length > 2 &&
  (folded(state).startsWith(folded(given)) || editDistance(folded(state), folded(given)) <= MOST_EDITS);

/** Checks the code, the city and the state of addresses against the loaded data. */
export class Matcher {
  constructor(
    private readonly data: PostalData,
    private readonly options: { takesFirst: boolean; hasStates: boolean },
  ) {}

  /** The places of a code. Some countries' data has only the starts of codes, and a ZIP+4 starts with its ZIP. */
  private placesOf(iso: string, code: string): { places: Locality[]; isPrefix: boolean } {
    const bare = compact(code);
    for (let length = bare.length; length > 1; length--) {
      const places = this.data.withCode(iso, bare.slice(0, length));
      const isPrefix =
        places[0] !== undefined && length < bare.length && formattedCode(iso, places[0].code) === undefined;
      if (places[0] && (length === bare.length || isPrefix || iso === 'US')) return { places, isPrefix };
    }
    return { places: [], isPrefix: false };
  }

  private withState(iso: string, match: Match, place: Locality): Match {
    const [own, isRight] = [stateOf(place), isInState(place, match.state)];
    match.statuses.state =
      own === '' || (match.state === '' && !(this.options.hasStates && labelHasState(iso)))
        ? noData
        : isRight
          ? confirmed
          : corrected;
    return Object.assign(match, { state: own || match.state });
  }

  private byCode(iso: string, match: Match, { places, isPrefix }: ReturnType<Matcher['placesOf']>): Match {
    const [{ city, state, statuses }, wanted] = [match, cityKey(match.city)];
    const exact = places.find((place) => cityKey(place.city) === wanted);
    // The place of a prefix is often a district, with the city somewhere in its name.
    const district =
      isPrefix &&
      wanted !== '' &&
      places.find((place) =>
        ` ${place.city} `
          .split(/[^\p{L}\d]+/u)
          .map(folded)
          .join(' ')
          .includes(
            ` ${city
              .split(/[^\p{L}\d]+/u)
              .map(folded)
              .join(' ')} `,
          ),
      );
    // A military post has its state in its name.
    const post = places.find((place) => place.state === '' && cityKey(place.city) === cityKey(city + state));
    if (post) return Object.assign(match, { statuses: { ...statuses, city: confirmed, pair: confirmed } });
    if (
      exact &&
      state !== '' &&
      !isInState(exact, state) &&
      this.data.withCity(iso, city).some((place) => isInState(place, state))
    )
      return Object.assign(match, {
        reason: 'X',
        statuses: { ...statuses, city: confirmed, state: indeterminate, pair: indeterminate },
      });
    const edits = (place: Locality): number => editDistance(cityKey(place.city), wanted);
    const near =
      (exact ?? district)
        ? []
        : places
            .filter((place) => !place.city.includes('(') && (wanted === '' || edits(place) <= MOST_EDITS))
            .sort((a, b) => (wanted === '' ? 0 : edits(a) - edits(b)));
    const [best, second] = near;
    // If the city is a real one of the stated state, the code is as likely to be the slip.
    const isReal =
      best &&
      wanted !== '' &&
      this.data.withCity(iso, city).some((place) => state === '' || isInState(place, state));
    const isTied =
      best &&
      second &&
      cityKey(second.city) !== cityKey(best.city) &&
      (wanted === '' || edits(second) === edits(best)) &&
      !this.options.takesFirst;
    const place = exact ?? (district || undefined) ?? (isReal || isTied ? undefined : best);
    statuses.city = place ? (place === best ? corrected : confirmed) : isTied ? multiple : indeterminate;
    statuses.pair = place ? statuses.city : indeterminate;
    if (isTied) statuses.pair = noData;
    if (!place)
      return Object.assign(match, {
        reason: isTied ? 'M' : 'X',
        statuses: {
          ...statuses,
          state: places.some((each) => isInState(each, state))
            ? confirmed
            : state === ''
              ? noData
              : indeterminate,
        },
      });
    return this.withState(
      iso,
      Object.assign(match, {
        city:
          place === district || (place === exact && /\p{Ll}/u.test(city) && /\p{Lu}/u.test(city))
            ? city
            : place.city,
      }),
      place,
    );
  }

  private byCity(iso: string, match: Match, isMalformed: boolean): Match {
    const { city, state, code, statuses } = match;
    const all = city === '' ? [] : this.data.withCity(iso, city);
    const inState = all
      .filter(
        (place) =>
          state === '' ||
          isInState(place, state) ||
          (!this.data.isState(iso, state) && isLikeState(place, state)),
      )
      .sort((a, b) => a.code.localeCompare(b.code) || a.city.localeCompare(b.city));
    // A code may have lost its leading zeros, or a part of its extension.
    const mended = isMalformed
      ? inState.filter(
          (place) =>
            compact(place.code) === compact(code).padStart(compact(place.code).length, '0') ||
            (iso === 'US' && code.startsWith(`${place.code}-`)),
        )
      : [];
    const places = mended.length > 0 ? mended : inState;
    const [first] = places;
    const isWhole = first !== undefined && formattedCode(iso, first.code) !== undefined;
    const isOne = this.options.takesFirst || places.every((place) => place.code === first?.code);
    statuses.code = !isWhole ? indeterminate : isOne ? corrected : multiple;
    statuses.city = first ? confirmed : indeterminate;
    statuses.pair = statuses.code === multiple ? noData : statuses.code;
    if (statuses.code !== corrected) match.reason = isMalformed ? 'F' : isWhole ? 'M' : 'N';
    if (first && statuses.code === corrected)
      return this.withState(
        iso,
        Object.assign(match, { code: formattedCode(iso, first.code), city: first.city }),
        first,
      );
    statuses.state = state === '' ? noData : this.data.isState(iso, state) ? confirmed : indeterminate;
    return match;
  }

  match(iso: string, given: LastLine): Match {
    const code = given.code === '' ? undefined : formattedCode(iso, given.code);
    const statuses = {
      city: noData,
      state: noData,
      pair: noData,
      code: code === undefined ? indeterminate : code === given.code ? confirmed : reformatted,
    };
    const match: Match = {
      city: given.city,
      state: given.state,
      code: code ?? given.code,
      statuses,
      reason: '',
      category: this.data.has(iso) ? 'B' : 'C',
    };
    if (match.category === 'C') {
      if (!hasPattern(iso)) match.statuses.code = noData;
      return Object.assign(match, { reason: match.statuses.code === indeterminate ? 'F' : '' });
    }
    const found = code === undefined ? undefined : this.placesOf(iso, code);
    return found?.places[0]
      ? this.byCode(iso, match, found)
      : this.byCity(iso, match, given.code !== '' && code === undefined);
  }
}

export function recordStatus({ statuses }: Match): number {
  const all = Object.values(statuses);
  return [indeterminate, multiple, corrected].find((status) => all.includes(status)) ?? confirmed;
}
