/** A failure that the user can put right. Its message is shown as it is, with no stack trace. */
export class UserError extends Error {
  override name = 'UserError';
}

/** A command was called wrongly: exit code 2. */
export class UsageError extends UserError {
  override name = 'UsageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export interface FieldFault {
  readonly field: string;
  /** It does not name the field, since a form shows it beside that. */
  readonly message: string;
}

/** Input that is wrong in named places. */
export class FieldError extends UsageError {
  override name = 'FieldError';
  readonly faults: readonly FieldFault[];

  constructor(
    faults: readonly FieldFault[],
    whole = faults.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join('; '),
  ) {
    super(whole);
    this.faults = faults;
  }
}

export const fieldError = (field: string, message: string): FieldError => new FieldError([{ field, message }], message);

/** What an act was about has been dealt with, so no other answer would help. */
export class AlreadyDone extends UsageError {}
