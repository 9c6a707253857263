import { awsStore } from '../../shared/aws/aws-store.ts';
import { optionalSetting, setting } from './setting.ts';

/** One for the life of the process: the jobs keep what they have read with it. */
export const store = {
  ...awsStore(setting('TABLE'), setting('STATE_BUCKET')),
  site: { origin: optionalSetting('WEB_ORIGIN') },
};
