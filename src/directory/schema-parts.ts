import * as z from 'zod/mini';

export const name = z.string().check(z.minLength(1), z.maxLength(400));
export const text = z._default(z.string(), '');
export const flag = (usual: boolean) => z._default(z.boolean(), usual);
export const whole = (least: number, most = 999_999_999_999) =>
  z.optional(z.int().check(z.gte(least), z.lte(most)));
export const listOf = <T extends z.ZodMiniType>(item: T) => z._default(z.array(item), () => []);
/** The first is the default. */
export const oneOf = <const T extends readonly [string, ...string[]]>(...values: T) =>
  z.prefault(z.enum(values), values[0]);

export const SECURITY = ['public', 'readonly', 'private'] as const;

export const header = {
  description: text,
  security: oneOf(...SECURITY),
  owner: text,
  modified: text,
};

export const actionSchema = z.strictObject({ event: z.string(), sharing: z.string(), sql: text });

/** Text that YAML may have read as a number or a truth. */
export const scalar = z.pipe(z.union([z.string(), z.number(), z.boolean()]), z.transform(String));

// For settings that may be left out.
export const maybe = z.optional;
export const words = maybe(z.string());
export const switched = maybe(z.boolean());
export const many = <T extends z.ZodMiniType>(item: T) => maybe(z.array(item));
