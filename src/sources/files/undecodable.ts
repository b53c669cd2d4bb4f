import { KinsetError } from '../../core/errors';

/** A file does not fit its layout, as a look at one of its records would show. */
export class Undecodable extends KinsetError {
  override readonly isDetailPart = true;

  constructor(
    message: string,
    readonly record: number,
    advice: string,
  ) {
    super(message, { detail: advice });
  }
}
