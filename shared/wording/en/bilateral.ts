/** Orders in bilateral contracts. */
export const bilateral = {
  'order-refused-subject':
    '{ $count -> [one] { $count } bilateral order *[other] { $count } bilateral orders } refused on account { $account }',
  'order-deactivated-subject':
    '{ $count -> [one] { $count } bilateral order *[other] { $count } bilateral orders } deactivated on account { $account }',
  'order-corrected-subject':
    '{ $count -> [one] { $count } bilateral order *[other] { $count } bilateral orders } corrected on account { $account }',
  'order-refused':
    'On { $day } we refused { $count -> [one] { $count } bilateral order *[other] { $count } bilateral orders } of account { $account }, because the free bilateral collateral was not enough (Instruction No 4, Articles 11 and 13).',
  'order-deactivated':
    'On { $day } we deactivated { $count -> [one] { $count } bilateral order *[other] { $count } bilateral orders } of account { $account }, because the free bilateral collateral was no longer enough (Instruction No 4, Articles 11 and 13).',
  'order-corrected':
    'Our record of { $count -> [one] { $count } bilateral order *[other] { $count } bilateral orders } of account { $account } has been corrected, and with it the collateral that is blocked. Please check it against your own. If more collateral is due, a margin call will say so.',
  'order-label': 'Order',
  'order-label-required': 'Required, { $currency }',
  'order-label-collateral': 'Collateral, { $currency }',
  'order-label-blocked': 'Blocked for deals, { $currency }',
  'order-label-lacking': 'Lacking, { $currency }',
  'order-label-was': 'Was',
  'order-label-is': 'Is now',
  'order-first-listed': 'The first { $count } are listed.',
  'order-is-active': 'active',
  'order-is-accepted': 'accepted',
  'order-is-concluded': 'concluded',
  'order-is-refused': 'refused',
  'order-is-deactivated': 'deactivated',
  'order-is-cancelled': 'cancelled',
  'order-is-released': 'released',
  'order-is-withdrawn': 'withdrawn',
  'order-why-gone': 'Its submission is no longer on record',
  'order-why-corrected': 'Its submission was corrected',
  'order-why-price': 'A price or rate behind it was corrected',
  'order-why-undone': 'It is no longer on record as { $done } on { $day }',
  'order-why-back': 'It is on record again, as { $done } on { $day }.',
  'order-add-collateral':
    'To trade, please add bilateral collateral and submit each order again. Spot collateral does not cover bilateral orders, so pay cash in with the reference below.',
  'bilateral-call':
    'Your concluded bilateral deals require { $required }, and your bilateral pool holds { $held }. Only collateral in that pool meets this call, and no order can be accepted until it is met.',
  'bilateral-lapse-subject': 'Bilateral guarantee { $id } stops counting after { $lastDay }',
  'bilateral-lapse':
    'Guarantee { $id }, worth { $amount } in the bilateral pool of account { $account }, counts for the last time on { $lastDay }. Active orders that the remaining collateral does not cover will then be deactivated. By that day, please extend it, or replace it with another guarantee or with cash.',
} as const;
