/** What follows from a shortfall in gas balancing. */
export const escalation = {
  'grace-reminder-subject': 'Reminder: { $amount } of collateral is overdue',
  'grace-reminder':
    'This is a reminder under section 4: { $amount } was due by { $due }. You have a grace period until { $graceEnds }. If you have not posted it by then, AGCS may terminate your contract.',
  'grace-ended-subject': 'The grace period for your margin call has ended',
  'grace-ended':
    'The grace period that followed the reminder of { $remindedOn } ended on { $graceEnds }, and { $amount } is still overdue.',
  'grace-please-post':
    'AGCS may now terminate your contract (section 4). Please post at once all that is overdue of margin call { $call }:',
  'grace-after-termination':
    'After a termination your balance groups are deactivated, and your collateral stays with us until they are settled (section 5).',
  'cash-part-alternatives': 'The part in cash can also be met with a bank guarantee or pledged cash (section 3.1).',
  'positions-subject': 'Your open positions exceed your collateral by { $amount }',
  'positions-lead': 'Your open positions exceed your collateral. Please post:',
  'positions-within-call': 'This amount is part of your overdue margin call, and is not added to it.',
  'positions-no-grace':
    'There is no grace period for open positions. If { $amount } has not been deposited by { $due }, AGCS may block your balance groups or terminate your contract from the close of that day (section 4).',
  'positions-missed':
    'Your open positions were not covered by { $due }. AGCS may now block your balance groups or terminate your contract (section 4).',
  'credits-label': 'Credit',
  'credits-withheld-subject': 'Credits of { $amount } are withheld',
  'credits-withheld': 'Credits of { $amount } are withheld, as margin call { $call } is open (section 4).',
  'credits-withheld-next':
    'These are amounts that we owe you from settlements. They do not count towards the call, and are paid out once you have met it.',
  'credits-freed-subject': 'Credits of { $amount } are no longer withheld',
  'credits-freed': 'Credits of { $amount } are no longer withheld, as margin call { $call } is closed (section 4).',
  'credits-freed-next': 'We will pay them out. You need do nothing.',
  'stopgap-due-subject': 'Please replace margin-call cash by { $day }',
  'stopgap-due':
    'Your deposit { $id } of { $amount } on the margin-call account is to be replaced with another kind of collateral by { $day } (section 3.6(d)).',
  'stopgap-due-please':
    'Cash on that account is accepted only for a short time. Please deposit a bank guarantee, a pledge or other accepted collateral by then.',
  'stopgap-overdue-subject': 'Margin-call cash is overdue for replacement',
  'stopgap-overdue':
    'Your deposit { $id } of { $amount } on the margin-call account was to be replaced with another kind of collateral by { $day } (section 3.6(d)).',
  'stopgap-overdue-please':
    'Cash on that account is accepted only for a short time. Please deposit a bank guarantee, a pledge or other accepted collateral now.',
  'stopgap-counts': 'The cash still counts as collateral, and is returned once the other collateral covers it.',
  'stopgap-counts-no-more':
    'The cash no longer counts as collateral, and is returned once the other collateral covers it.',
  'credits-first-clearing': 'first clearing of { $month } { $id }',
  'credits-final-clearing': 'final clearing of { $month } { $id }',
} as const;
