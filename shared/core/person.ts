/** As S3 names an uploader: `AWS:` and an IAM user's id, or `AWS:ROLE-ID:SESSION`. STS gives the same id of a caller. */
export const awsPrincipal = (userId: string): string => `AWS:${userId}`;

/** S3's list of versions names no uploader, so the one who had them taken in answers for them. */
export const REDRIVEN_BY = 'unknown, re-driven by ';

/** One person can hold several roles, and has the same session name in each. */
export const personOf = (by: string): string =>
  by
    .replace(REDRIVEN_BY, '')
    .replace(/^AWS:AROA\w+:/, '')
    .trim()
    .normalize('NFC')
    .toLowerCase();

/** Whether two values of `by` may be one person. What was stored without `by` is nobody's. */
export const samePerson = (a: string | undefined, b: string | undefined): boolean =>
  a !== undefined && b !== undefined && personOf(a) === personOf(b);
