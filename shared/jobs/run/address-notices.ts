import { members } from '../../clearing/datasets.ts';
import { isCompleteFor } from '../../clearing/day-result.ts';
import type { Context } from '../../clearing/market.ts';
import type { Notice } from '../../clearing/notices/notice.ts';
import { houseOn } from '../../clearing/payments/house.ts';
import { accountOnLetters } from '../../controls/payments.ts';
import { groupBy } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { inForce } from '../../core/facts.ts';
import { signature, withPayment, workingsOf } from '../../ledger/letters/for-members.ts';
import type { Attachment, Letter } from '../../mail/letter.ts';
import { wordLetter } from '../../mail/word-letter.ts';
import { statementAttachments } from '../../reports/files.ts';
import type { Report } from '../../reports/report.ts';
import type { Store } from '../../storage/ports.ts';
import { putBlob } from '../../storage/records.ts';
import { type Draft, type PlainMessage, paragraph, say } from '../../wording/draft.ts';
import { ENGLISH, english } from '../../wording/voice.ts';
import { voicesOf } from '../../wording/voices.ts';
import { letterPrefix, referenceOf } from '../send/outbox.ts';
import { loginArea } from './login-area.ts';
import { dayMade } from './posting.ts';

// SES takes 10 MB a message, after base64 has added a third.
const MOST_ATTACHED_BYTES = 5_000_000;

const quietly = (name: PlainMessage): Draft => paragraph(say(name), 'quiet');
const noAddress = (member: string): Draft =>
  paragraph(`This notice is for ${member}, which is in no members file, so it has no address.`, 'alert');

/** Addresses a run's notices and stores the statements that go with them. */
export async function addressNotices(
  store: Store,
  context: Context,
  report: Report,
  notices: readonly Notice[],
): Promise<Letter[]> {
  const { market, facts } = context;
  const { result, revision } = report;
  // A letter goes to the address of the day on which it is written. A member that has yet to join may be owed one too.
  const known = new Map([
    ...facts.all(members).map((row) => [row.member, row] as const),
    ...inForce(facts.all(members), dayMade(store, market, context), ({ member }) => member),
  ]);
  const byMember = groupBy(notices, ({ to }) => (to === 'operator' ? '' : to.member));
  const addressed = [...byMember].filter(([member]) => known.has(member));
  const closing = signature(
    market.title,
    houseOn(facts, context.today),
    addressed.length > 0 ? await loginArea(store) : undefined,
  );
  const statements = new Map(
    await mapLimit(addressed, 16, async ([member, own]) => {
      const files: Attachment[] = statementAttachments(report, member, own.map(workingsOf));
      const fits = files.reduce((bytes, { content }) => bytes + Buffer.byteLength(content), 0) <= MOST_ATTACHED_BYTES;
      return [member, fits ? await putBlob(store.blobs, letterPrefix('runs', market.name), files) : undefined] as const;
    }),
  );

  const voices = await voicesOf(
    market,
    facts,
    addressed.flatMap(([member]) => known.get(member) ?? []),
  );
  const rehearsal = report.standing === 'rehearsal' || undefined;
  const payTo = accountOnLetters(context);
  const opening = rehearsal ? [quietly('letter-rehearsal')] : [];
  return notices.map((notice, index): Letter => {
    const { kind, key, to, account = null, call, demand } = notice;
    const subject = english(notice.subject);
    const reference = referenceOf(market.name, result.date, [revision, kind, to, key, subject, index]);
    const head = { reference, kind, from: market.title, date: result.asOf, rehearsal };
    const member = to === 'operator' ? undefined : known.get(to.member);
    if (!member) {
      const lost = to === 'operator' ? [] : [noAddress(to.member)];
      return {
        ...head,
        to: 'operator',
        subject: to === 'operator' ? subject : `Not delivered to ${to.member}: ${subject}`,
        blocks: ENGLISH.blocks([...opening, ...lost, ...notice.blocks]),
      };
    }
    const attachments = statements.get(member.member);
    return wordLetter(voices(member), {
      ...{ ...head, call, demand, closing, attachments },
      to: { member: member.member, name: member.name, addresses: member.email.split(', ') },
      subject: notice.subject,
      blocks: [
        ...opening,
        ...(isCompleteFor(result, { member: member.member, account }) ? [] : [quietly('letter-provisional')]),
        ...withPayment(market.name, payTo, notice),
        ...(attachments ? [] : [quietly('letter-statement-too-large')]),
      ],
    });
  });
}
