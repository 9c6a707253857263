export type Setting =
  | 'TABLE'
  | 'STATE_BUCKET'
  | 'DROPS_BUCKET'
  /** The queue that feeds this function. */
  | 'OWN_QUEUE'
  | 'RUN_QUEUE'
  | 'SEND_QUEUE'
  | 'CLOSE_QUEUE'
  /** Where an upload goes once it has been set aside. */
  | 'DEAD_LETTERS'
  /** JSON: every queue, by the name of its output. */
  | 'QUEUES'
  | 'RUN_TIMES'
  | 'LEASE_SECONDS'
  | 'SENDER'
  | 'OPERATOR'
  | 'SEND_RATE'
  | 'SENDERS'
  | 'CONFIGURATION_SET'
  /** The address of the login area, if the stack has one. */
  | 'WEB_ORIGIN'
  /** The addresses that sign in as operators. */
  | 'WEB_OPERATORS'
  | 'ISSUER'
  | 'CLIENT_ID'
  | 'CLIENT_SECRET_ARN'
  | 'PAUSED';

export const optionalSetting = (name: Setting): string | undefined => process.env[name];

export function setting(name: Setting): string {
  const value = optionalSetting(name);
  if (!value) throw new Error(`The function has no ${name} in its environment`);
  return value;
}

/** Longer than the function can live, so that work is taken over only from one that has ended. */
export const leaseMs = (): number => Number(setting('LEASE_SECONDS')) * 1000;
