import { errorName } from '../../shared/aws/client-config.ts';
import { messageOf, UserError } from '../../shared/core/errors.ts';

const SIGN_IN = 'Sign in as you would for the AWS CLI, and set AWS_PROFILE if you use one.';

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/Region is missing/, 'Set AWS_REGION to the region of the stack.'],
  [
    /^(Credentials|Token)ProviderError|^(ExpiredToken|InvalidClientTokenId|UnrecognizedClient|InvalidAccessKeyId)/,
    SIGN_IN,
  ],
  [/^AccessDenied/, 'Your role lacks a permission: docs/technical/aws.md lists those that the command line needs.'],
  [/^ValidationError.*does not exist/, 'Check the name, and that AWS_REGION and AWS_PROFILE are those of the stack.'],
  [/^TimeoutError|\b(ECONN\w+|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|E\w+UNREACH)\b/, 'Check the network, and try again.'],
];

/** Does work on AWS, and turns what AWS or the way to it can do wrong into a message for the user. */
export async function onAws<T>(doing: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof UserError || !(error instanceof Error)) throw error;
    const cause = `${errorName(error)}: ${messageOf(error) || (error as NodeJS.ErrnoException).code}`;
    const remedy = REMEDIES.find(([pattern]) => pattern.test(cause))?.[1];
    if (!remedy && !('$metadata' in error)) throw error;
    throw new UserError(`Could not ${doing} (${cause}). ${remedy ?? ''}`.trimEnd(), { cause: error });
  }
}
