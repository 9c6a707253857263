import type { PaymentDemand } from '../clearing/notices/notice.ts';
import type { Block } from '../core/document.ts';
import type { Moment } from '../core/time.ts';
import type { BlobKey } from '../storage/records.ts';
import type { Language } from '../wording/languages.ts';

/** The sentences that are put around a letter when it is sent, in the words of the day on which it was written. */
export interface Frame {
  readonly language: Language;
  readonly greeting?: string;
  readonly attached: string;
  readonly footer: string;
  readonly supersededSubject: string;
  readonly superseded: string;
  readonly resent: string;
}

/** A notice with its address, ready to be sent. */
export interface Letter {
  /** Letters, digits and hyphens. A letter that has to be sent again bears the same one. */
  readonly reference: string;
  readonly kind: string;
  /** The market's title. */
  readonly from: string;
  readonly to: 'operator' | { readonly member: string; readonly name: string; readonly addresses: readonly string[] };
  readonly subject: string;
  /** The time that it speaks of, not that of sending. */
  readonly date: Moment;
  readonly blocks: readonly Block[];
  /** Who signs it and whom to ask, after all else. */
  readonly closing?: readonly Block[];
  /** Not set for the operator, nor in a letter of an earlier release: those are in English. */
  readonly frame?: Frame;
  /** The same in English, below a translation that the house has not checked. */
  readonly english?: readonly Block[];
  /** A list of `Attachment`, shared by a member's letters of one run. */
  readonly attachments?: BlobKey;
  /** The call whose deadlines it gives. */
  readonly call?: string;
  readonly demand?: PaymentDemand;
  /** It may be written to a folder, and is never delivered. */
  readonly rehearsal?: true;
}

export type { Attachment } from '../core/attachment.ts';
