import type { Call } from '../../clearing/commitments/call.ts';
import type { Market } from '../../clearing/market.ts';
import { type Block, paragraph } from '../../core/document.ts';
import { momentAt } from '../../core/time.ts';
import { callNotice } from '../../ledger/letters/call-notice.ts';
import { signature, withPayment } from '../../ledger/letters/for-members.ts';
import { frameOf } from '../../mail/frame.ts';
import { wordLetter } from '../../mail/word-letter.ts';
import { factsIn } from '../../wording/check.ts';
import { asDay, asMoney, asMonth, asNumber, asTime, say, type Text } from '../../wording/draft.ts';
import type { Language } from '../../wording/languages.ts';
import { catalogueOf } from '../../wording/translations.ts';
import { Voice } from '../../wording/voice.ts';

// Invented facts, to show a house how its words will read.

const DAY = '2026-10-02';
const ACCOUNT = 'A-1';

function exampleOf(fact: string, { timeZone }: Market): Text | number {
  if (fact === 'count' || fact === 'days') return 2;
  if (fact === 'onAccount') return say('on-account', { account: ACCOUNT });
  if (fact === 'account') return ACCOUNT;
  if (fact === 'month') return asMonth(DAY.slice(0, 7));
  if (/^(due|asOf|graceEnds|deadline|first|last)$/.test(fact)) return asTime(momentAt(DAY, '11:00', timeZone));
  if (/^(day|date|from|until|on)$|[a-z](Day|On|By)$/.test(fact) && fact !== 'onDay') return asDay(DAY);
  if (/^(amount|part|shortfall|required|held|collateral|share|total)$/.test(fact)) return asMoney('125000.50');
  return /^(percent|threshold)$/.test(fact) ? asNumber('82.5') : `[${fact}]`;
}

/** A text as a member would read it. A fact whose kind is not known here is shown by its name. */
export async function filledIn(market: Market, language: Language, text: string): Promise<string> {
  const voice = new Voice({
    language,
    catalogue: { ...(await catalogueOf(language)), example: text },
    timeZone: market.timeZone,
  });
  const facts = (factsIn(text)?.named ?? []).map((fact) => [fact, exampleOf(fact, market)]);
  return voice.text({ say: 'example', facts: Object.fromEntries(facts) });
}

/** A margin call in a voice, from its greeting to its foot. */
export function exampleCall(market: Market, voice: Voice): { subject: string; blocks: Block[] } {
  const [amount, due] = ['125000.50', momentAt(DAY, '11:00', market.timeZone)];
  const call: Call = {
    ...{ id: 'EXAMPLE-1', member: 'EXAMPLE', account: ACCOUNT, currency: 'EUR', openedOn: DAY, changedOn: DAY },
    ...{ stage: 'opened', amount, cashAmount: '50000.00', due, required: amount, cashRequired: '50000.00' },
    tranches: [{ no: 1, amount, due, basis: 'margin', sent: true }],
  };
  const notice = callNotice({
    news: 'opened',
    call,
    told: undefined,
    untold: [],
    requirement: undefined,
    addendum: [],
  });
  const letter = wordLetter(voice, {
    ...{ reference: 'EXAMPLE', kind: notice.kind, from: market.title, subject: notice.subject },
    date: momentAt('2026-10-01', market.runTime, market.timeZone),
    to: { member: call.member, name: 'Example Trading', addresses: [] },
    blocks: withPayment(market.name, undefined, notice),
    closing: signature(market.title, undefined),
  });
  const { greeting = '', footer } = frameOf(letter);
  return {
    subject: letter.subject,
    blocks: [paragraph(greeting), ...letter.blocks, ...(letter.closing ?? []), paragraph(footer, 'quiet')],
  };
}
