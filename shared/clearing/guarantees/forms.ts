import { column, key } from '../../core/column.ts';
import { defineDataset } from '../../core/dataset.ts';

export const FORM_NAMES = [
  ...['guarantee', 'extension', 'allocation', 'cash-allocation', 'unpledging', 'authorisation'],
  ...['pledge', 'gas-pledge', 'assignment'],
] as const;

export type FormName = (typeof FORM_NAMES)[number];

/** What a form may hold between braces. */
export const PLACEHOLDERS = [
  ...['date', 'house', 'iban', 'member', 'member_name', 'account', 'payment_reference'],
  ...['guarantee', 'issuer', 'amount', 'currency', 'expires_on', 'new_expires_on'],
] as const;

export type Placeholder = (typeof PLACEHOLDERS)[number];

/** A run reads by day only the windows that it asks for, so under this day it never loads a document. */
export const FORMS_DAY = '2000-01-01';

export const forms = defineDataset({
  name: 'forms',
  description:
    "The house's own forms, as Word documents that are named after the form: forms/guarantee.docx. The columns are read from them.",
  columns: {
    form: key(column.choice('Which form it is', FORM_NAMES)),
    placeholders: column.text('What it has between braces'),
    document: column.text('The document, in base64'),
  },
  dayOf: () => FORMS_DAY,
});
