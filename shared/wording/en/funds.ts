/** Default funds. */
export const funds = {
  'share-regular-subject': 'Your default fund share after { $period }',
  'share-regular': 'From { $day }, your share of the default fund is { $amount }.',
  'share-extraordinary-subject': 'Extraordinary readjustment of your default fund share',
  'share-extraordinary':
    'After an extraordinary readjustment on { $day }, your share of the default fund is { $amount }.',
  'share-initial-subject': 'Your initial default fund share',
  'share-initial': 'For the opening of the market, your share of the default fund is { $amount }.',
  'share-changed-subject': 'Your new default fund share',
  'share-changed': 'Until the fund is next set, your share of the default fund is { $amount }.',
  'share-corrected-subject': 'Your default fund balance has been corrected',
  'share-as-before': 'As before, your share of the default fund is { $amount }.',
  'share-balance-undone':
    'Our notice of { $day } said that you held { $amount } in the fund. An entry behind that figure has been reversed, corrected or withdrawn.',
  'share-record-corrected': 'Our record of what had changed the share has been corrected.',
  'share-now-direct': 'You are now a direct clearing member.',
  'share-now-general': 'You are now a general clearing member.',
  'share-joined-direct': 'You have joined as a direct clearing member.',
  'share-joined-general': 'You have joined as a general clearing member.',
  'share-merged': 'You took over the share of { $member } in the merger of { $day }.',
  'share-pay': 'Please pay in { $amount }.',
  'share-pay-difference': 'If you hold less than that in the fund, please pay in the difference.',
  'share-held-already': 'That is what you already hold in the fund, so you need do nothing.',
  'share-get-back': 'You will get back { $amount }, and need do nothing.',
  'share-label': 'Your share',
  'share-label-held': 'You hold',
  'share-label-pay': 'To pay in',
  'share-label-back': 'To get back',
  'share-label-period': 'Calculation period',
  'share-period': '{ $from } to { $until }',
  'share-label-set': 'Set on',
  'share-about':
    "The fund covers what a defaulting member's collateral does not. Shares follow each member's margins in the calculation period, with a minimum for each type of member.",
  'share-short-history':
    'Our data does not reach back as far as the calculation needs. Clearing days used: { $count }.',
  'share-withheld': 'You hold { $amount } more than that. We keep it while you have something unpaid or overdue.',
} as const;
