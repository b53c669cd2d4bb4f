import { KinsetError } from './errors';

/** Where the parts of a date stand in text, each as its start from 1 and its length. */
export interface DateFormat {
  length: number;
  year: [number, number];
  month?: [number, number] | undefined;
  day?: [number, number] | undefined;
  dayOfYear?: [number, number] | undefined;
}

/** Reads a format such as `YY/MM/DD` or `CCYYDDD`. Any character that is no letter stands for itself. */
export function parseDateFormat(format: string): DateFormat {
  const text = format.toUpperCase().replace('CCYY', 'YYYY');
  const parts = new Map(Array.from(text.matchAll(/([A-Z])\1*/g), (run) => [run[0], run.index + 1]));
  const at = (part: string): [number, number] | undefined => {
    const start = parts.get(part);
    return start === undefined ? undefined : [start, part.length];
  };
  const [year, month, day, dayOfYear] = [at('YYYY') ?? at('YY'), at('MM'), at('DD'), at('DDD')];
  const used = [year, month, day, dayOfYear].filter(Boolean).length;
  if (!year || used !== text.match(/([A-Z])\1*/g)?.length || (day && !month) || (dayOfYear && month)) {
    throw new KinsetError(
      `${format} is not a date format. Use YYYY or YY, with MM and DD or with DDD, as in YY/MM/DD.`,
    );
  }
  return { length: text.length, year, month, day, dayOfYear };
}
