/** Extraordinary increases. */
export const cover = {
  'increase-subject': 'Extraordinary margin increase from { $from }',
  'increase-lead':
    'We have increased your margin requirement from { $from }, as an extraordinary measure under { $article }.',
  'increase-label': 'Increase',
  'increase-percent': '{ $percent }% of the margin',
  'increase-in-force': 'In force',
  'increase-until': '{ $from } to { $until }',
  'increase-open-ended': '{ $from } until further notice',
  'increase-due': 'To be covered by',
  'increase-usual-deadline': 'The usual deadline of a margin call',
  'increase-no-reason': 'Not stated',
  'increase-on-day': 'Increase on { $day } (EUR)',
  'increase-next':
    'If your collateral covers it, you need do nothing. If not, a margin call tells you how much to post, by when and how.',
} as const;
