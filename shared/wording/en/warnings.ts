/** Warnings and the daily statement. */
export const warnings = {
  'usage-subject': 'Use of collateral { $onAccount } has passed { $threshold }%',
  'usage-lead':
    'The requirement { $onAccount } now uses { $percent }% of your collateral. Nothing is due, but a further rise could bring a margin call.',
  'lapse-subject': 'Your { $item } { $onAccount } stops counting after { $lastDay }',
  'lapse-lead': 'Your { $item } { $onAccount } counts as collateral up to and including { $lastDay }.',
  'lapse-enough': "At today's requirement your other collateral would be enough, so you need do nothing.",
  'lapse-short':
    "At today's requirement you would then be short by { $shortfall }. By that day, please extend it, replace it or pay in that much, or a margin call will follow.",
  'lapse-value': 'Counts today for',
  'lapse-last-day': 'Last day that it counts',
  'lapse-required': 'Required today',
  'lapse-collateral': 'Collateral today, as valued',
  'daily-subject': 'Statement for { $day }',
  'daily-lead':
    'Your statement for { $day } is attached, as you have asked. Amounts are in { $currency }. If anything is due, a margin call says so in a letter of its own.',
} as const;
