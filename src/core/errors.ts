export interface ErrorContext {
  /** The long form: what lies behind the failure and what to do about it. */
  detail?: string | undefined;
  /** The input that caused it, so that a panel can put the cursor there. */
  field?: string | undefined;
}

/** A failure that the user can understand and act on. Any other error is a defect in kinset. */
export class KinsetError extends Error {
  readonly detail: string | undefined;
  readonly field: string | undefined;
  /** The message is not whole without its detail, which shows the place. */
  readonly isDetailPart: boolean = false;

  constructor(message: string, context: ErrorContext = {}) {
    super(message);
    this.detail = context.detail;
    this.field = context.field;
  }
}

/** The user stopped the work. */
export class Cancelled extends KinsetError {
  constructor(message = 'Stopped. Nothing was lost.') {
    super(message);
  }
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new Cancelled();
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Ties a failure of `work` to an input field. */
export function blamingField<T>(field: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inField(field, error);
  }
}

export function inField(field: string, error: unknown): unknown {
  if (!(error instanceof KinsetError) || error instanceof Cancelled || error.field) return error;
  return new KinsetError(error.message, { detail: error.detail, field });
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  EFBIG: 'it would be larger than files may be here',
  EDQUOT: 'the disk quota is used up',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

export function fileError(action: string, path: string, error: unknown): KinsetError {
  if (error instanceof KinsetError) return error;
  return new KinsetError(
    `Cannot ${action} ${path}: ${FILE_PROBLEMS[codeOf(error) ?? ''] ?? messageOf(error)}.`,
  );
}

/** Reads a place in a list that the caller knows to exist. */
export function itemAt<T>(list: readonly T[], index: number): T {
  const item = list.at(index);
  if (item === undefined) throw new RangeError(`No item ${index} in a list of ${list.length}`);
  return item;
}

/** For spreading over other values, which those that are undefined must not hide. */
export const withoutUndefined = <T extends object>(values: T): { [Name in keyof T]?: NonNullable<T[Name]> } =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as {
    [Name in keyof T]?: NonNullable<T[Name]>;
  };
