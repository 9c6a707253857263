import { provenCaller } from '../shared/aws/caller-proof.ts';
import { type OperationReply, operationCall, operationRequest, subjectOf } from '../shared/aws/operation-call.ts';
import { s3Client } from '../shared/aws/s3-blobs.ts';
import { UsageError, UserError } from '../shared/core/errors.ts';
import { perform } from '../shared/jobs/operations/index.ts';
import { checked } from '../shared/jobs/operations/operation.ts';
import { followUp } from './support/follow-up.ts';
import { configuredMarkets } from './support/markets.ts';
import { redrive } from './support/redrive.ts';
import { reopenerOf } from './support/reopen.ts';
import { optionalSetting, setting } from './support/setting.ts';
import { store } from './support/store.ts';
import { describeFailure, lambdaHandler, logger } from './support/telemetry.ts';

const markets = configuredMarkets();
const origin = optionalSetting('WEB_ORIGIN');
const reopen = reopenerOf(s3Client(), setting('DROPS_BUCKET'), markets);

/** The only way in which an operator changes a stack's state. */
export const handler = lambdaHandler(async (event, { invokedFunctionArn: arn }): Promise<OperationReply> => {
  try {
    const { request, proof } = checked('the stack', operationCall, event);
    const by = await provenCaller(subjectOf(arn, request), proof, arn.split(':')[4] ?? '');
    const { operation, input } = checked('the stack', operationRequest, JSON.parse(request));
    if (operation === 'whoami') return { by, outcome: by };
    const isAboutTokens = operation === 'token' || operation === 'tokens';
    if (isAboutTokens && !origin) throw new UserError('This stack has no login area. Give it the setting "web".');
    const context = { store, markets, by, origin, reopen };
    const outcome = await (operation === 'redrive'
      ? redrive.perform(context, checked(operation, redrive.input, input))
      : perform(context, operation, input));
    logger.info('Operation done', { operation });
    // What was re-driven is in its queues already.
    if (!isAboutTokens) await followUp(operation === 'redrive' ? [] : markets);
    return { by, outcome };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    logger.warn('Operation refused', { failure: describeFailure(error) });
    return { refused: error.message, usage: error instanceof UsageError };
  }
});
