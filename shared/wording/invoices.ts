import { asMonth, say, type Text } from './draft.ts';

/** The name of a clearing's invoice, for a member. Results and reminders keep only the name. */
export function invoiceWords(name: string): Text {
  const [, clearing, month = '', id = ''] = /^(first|final) clearing of (\d{4}-\d\d) ?(.*)$/.exec(name) ?? [];
  return clearing === 'first' || clearing === 'final'
    ? say(`credits-${clearing}-clearing`, { month: asMonth(month), id })
    : name;
}
