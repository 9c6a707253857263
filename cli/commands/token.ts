import { fields, paragraph, table } from '../../shared/core/document.ts';
import { operate } from '../operate.ts';
import type { JsonOptions } from '../options.ts';
import { print } from '../output/print.ts';

export interface TokenOptions extends JsonOptions {
  readonly state: string;
  readonly stack?: string;
  readonly by?: string;
  /** A name here, and not the address that other commands take. */
  readonly operator?: string;
  readonly market?: string;
  readonly member?: string;
  readonly name?: string;
  readonly end?: string;
  readonly list?: boolean;
  readonly revoke?: string;
}

export async function token({
  operator,
  market,
  member,
  name,
  list,
  revoke,
  end,
  ...options
}: TokenOptions): Promise<number> {
  if (list || revoke !== undefined || end !== undefined) {
    const outcome = await operate(options, 'tokens', { revoke, end }, { mails: false });
    const rows = outcome.tokens.map((one) => [
      one.id,
      one.for,
      one.issuedAt,
      one.issuedBy,
      one.revokedAt ?? '',
      one.revokedBy ?? '',
    ]);
    print(
      options.json,
      () => outcome,
      () => [
        ...(end === undefined ? [] : [paragraph(`${end} has no access any more.`, 'good')]),
        table(['Id', 'For', 'Issued', 'By', 'Revoked', 'Revoked by'], rows),
      ],
    );
    return 0;
  }
  const outcome = await operate(options, 'token', { operator, market, member, name }, { mails: false });
  print(
    options.json,
    () => outcome,
    () => [
      fields(['Link', outcome.link], ['Token', outcome.token]),
      paragraph(
        `The link signs in once, within a day. The token reads the API. Neither is shown again, and "ballast token --revoke ${outcome.id}" ends both.`,
      ),
    ],
  );
  return 0;
}
