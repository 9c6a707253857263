/** Unpaid settlements, blocks and defaults. */
export const defaults = {
  'unpaid-subject': 'Payment reminder: { $amount } on account { $account }, due by { $due }',
  'unpaid-lead':
    '{ $amount } of the settlement of { $day } on account { $account } has not arrived. Please pay it now, and by { $due } at the latest.',
  'unpaid-how':
    'Please pay as you pay a settlement. Do not use your reference for collateral: money that bears it pays no debt.',
  'unpaid-follows':
    'Until it is paid, we release no collateral and refund nothing. If the deadline passes, we may block you, declare you in default and use your collateral.',
  'block-subject': 'You are blocked from { $day }',
  'block-lead': 'The clearing house has blocked you, with effect from { $day }.',
  'block-orders': 'Your accounts have no credit limit, and new orders are refused.',
  'block-obligations': 'You must still pay your settlements, and meet any margin call.',
  'block-until': 'We will write to you when the block is lifted.',
  'block-lifted-subject': 'You are no longer blocked from { $day }',
  'block-lifted-lead': 'The clearing house has lifted your block, with effect from { $day }.',
  'block-lifted-next': 'You need do nothing about the block. Your requirement must stay covered as before.',
  'block-orders-subject':
    '{ $count -> [one] 1 bilateral order *[other] { $count } bilateral orders } refused on account { $account }',
  'block-orders-lead':
    'On { $day }, account { $account } was blocked or in default, so we refused these orders: { $orders }.',
  'arrears-default': 'Nothing is released to a member that is in default',
  'arrears-unpaid': 'Nothing is released while a settlement of yours is unpaid',
  'arrears-fund': 'Nothing is released while your contribution to the default fund is overdue',
  'arrears-overdue': 'Nothing is released while a margin call of yours is overdue',
  'default-subject': 'Default on account { $account }',
  'default-lead':
    'The clearing house has declared you in default on account { $account }, with effect from { $day }. Its claim is { $amount }.',
  'default-reason': 'The reason: { $reason }',
  'default-claim': 'Claim',
  'default-from-cash': "Taken from the account's cash",
  'default-from-guarantee': 'Demanded under guarantee { $guarantee }',
  'default-from-fund-share': 'Taken from your balance in the default fund',
  'default-still-owed': 'Still owed',
  'default-follows': 'What follows for you',
  'default-owes':
    'You still owe { $amount }, and it is overdue. That others bear the loss meanwhile does not free you.',
  'default-settled': 'This settles the claim.',
  'default-replaces':
    'The claim takes the place of any margin call on account { $account }, and of the unpaid settlements that it covers.',
  'default-rest-unpaid': 'Beside the claim, { $amount } of your settlements is still unpaid. You owe that too.',
  'default-restraints':
    'Until we end the default, the account has no credit limit and its orders are refused. We release no collateral to you, and refund nothing.',
  'default-corrected-subject': 'Correction to the default of { $day }',
  'default-corrected-lead': 'Our records of the default of { $day } have been corrected.',
  'default-withdrawn': 'It is withdrawn, and nothing is realised.',
  'default-not-yours': 'It was not yours.',
  'default-withdrawn-next':
    'What we had taken is yours again. An unpaid settlement or a margin call that the claim had replaced stands as before.',
  'loss-subject': 'Default of a member: { $amount } of your fund balance has been used',
  'loss-lead':
    'A member defaulted on { $day }, and its own collateral and fund share do not cover the claim. { $amount } of your balance in the default fund has been used.',
  'loss-share': 'Your share of the loss',
  'loss-replaces': 'It replaces the share announced before',
  'loss-balance-before': 'Your fund balance before it',
  'loss-default': 'Default',
  'loss-due-again':
    'What you now lack of your fund share is due again. A separate letter gives the amount, the deadline and how to pay.',
  'loss-leaver': 'You have left, so you need not pay it in again. It comes off the balance that we owe you.',
  'loss-share-held': 'Your balance still covers your fund share, so you need pay nothing.',
  'loss-margin-untouched': 'The collateral of your accounts is not touched.',
  'loss-recoveries':
    'Whatever is recovered later goes back to those who bore the loss. We will write to you if it does.',
  'loss-withdrawn': 'Your share of { $amount } is withdrawn, and is back in your fund balance.',
  'recovery-subject': 'Recovery from a default: your part is { $amount }',
  'recovery-lead':
    'On { $received }, we received a payment towards the default of { $day }. Your part of it, { $amount }, is back in your fund balance.',
  'recovery-set-off': 'Set off against what you had yet to pay in',
  'recovery-repaid': 'To be paid back to you',
  'recovery-withdrawn': 'The recovery of { $day } no longer stands as it was booked.',
  'recovery-withdrawn-loss': 'After all recoveries, your fund balance now bears { $amount } of the loss.',
  'recovery-withdrawn-debt': 'You now owe { $amount }.',
  'receipt-subject': 'We have received { $amount } towards your default',
  'receipt-lead': 'On { $received }, we received { $amount } towards your default of { $day }.',
  'receipt-to-fund-share': 'Back in your balance in the default fund',
  'measure-published': 'We tell all market participants and system operators when it takes effect (section 4).',
  'measure-blocked-subject': 'Your balance groups are blocked with effect from { $day }',
  'measure-blocked-lead': 'Your balance groups are blocked with effect from { $day } (section 4).',
  'measure-blocked-why': 'Section 4 allows a block when collateral for open positions has not been deposited in time.',
  'measure-blocked-until':
    'The block is lifted once you have met your collateral obligations. If a margin call is open, please meet it at once: its letter says how much, and how to pay.',
  'measure-blocked-credits':
    'Until you have met the call, we withhold your credits from settlements, and may terminate your contract (section 4).',
  'measure-lifted-subject': 'Your balance groups are no longer blocked with effect from { $day }',
  'measure-lifted-lead': 'Your balance groups are no longer blocked with effect from { $day } (section 4).',
  'measure-terminated-subject': 'Your contract is terminated with effect from { $day }',
  'measure-terminated-lead': 'Your contract is terminated with effect from { $day } (section 4).',
  'measure-terminated-groups':
    'Your balance groups are deactivated: those with metering points once these have been assigned to other groups (section 5). You may dissolve a group only when all its members belong to others (section 4).',
  'measure-terminated-invoices':
    'You must still pay your invoices, those of settlements to come included, and meet any margin call. If you do not pay, we may realise your collateral (section 6).',
  'measure-terminated-collateral':
    'Your collateral stays with us until your last period is settled. For groups with metering points, the minimum and the amount for past settlements stay until their final settlement (section 5).',
  'measure-terminated-release': 'Collateral is released only at your request, so please ask for it then (section 5).',
  'invoice-subject': 'Payment reminder: { $amount } for the { $invoice }',
  'invoice-lead': '{ $amount } for the { $invoice } was due on { $day } and has not arrived.',
  'invoice-how':
    'Please pay as the invoice says. Do not use your reference for collateral: money that bears it pays no invoice.',
  'invoice-grace':
    'You have a grace period until { $due }. If it passes unused, you are in default and AGCS may realise your collateral (section 6).',
  'realised-subject': 'Default: realisation of your collateral',
  'realised-lead':
    'You have not paid { $amount }, despite the reminder of { $reminded } and its grace period, and have been in default since { $day }. On { $realisedOn }, { $realised } of your collateral was realised (section 6).',
  'realised-left':
    'That left { $amount } for you to pay, and it is overdue. As far as other members cover it under the joint and several liability, the claim passes to them (section 7): you still owe it.',
  'realised-top-up':
    'What was realised no longer counts as your collateral. Section 8 requires you to top it up to the required amount by { $due }. If you are short, a margin call states the amount, and any part that is due sooner.',
  'liable-subject': 'Joint and several liability: please transfer { $amount }',
  'liable-settled-subject': 'Joint and several liability: your share is settled',
  'liable-lead': 'A balance group representative defaulted on { $day }, and its collateral does not cover the claim.',
  'liable-transfer': "Under section 7, please transfer your share to AGCS's account for the cover pool by { $due }.",
  'liable-settled': 'Your share under section 7 has been settled, and you need pay nothing.',
  'liable-share': 'Your share',
  'liable-still-to-pay': 'Still to pay',
  'liable-paid-back': 'Paid back from recoveries',
  'liable-due': 'Due',
  'liable-quote': 'Please quote the whole reference: { $id } tells us which default it is for.',
  'liable-if-unpaid':
    'If it has not arrived by the deadline, AGCS may realise your basic collateral (section 7), which you must then top up (section 8).',
  'liable-proportion':
    'Shares are in proportion to basic collateral. The claim against the defaulter passes to you in the amount that you contribute, and whatever the defaulter pays later is returned in proportion (section 7).',
  'liable-realised-subject': '{ $amount } of your collateral has been realised',
  'liable-realised-lead':
    'Your share of the default of { $day } had not been transferred in full, so { $amount } of your collateral was realised on { $realisedOn } (section 7).',
  'liable-recovery-lead':
    'On { $received }, we received a payment towards the default of { $day }. Section 7 returns it to the liable members in proportion to their shares. You need do nothing to get your part.',
  'liable-set-off': 'Set off against the share that you had not yet paid',
  'liable-withdrawn': 'Your share of { $amount } is withdrawn, and you need pay nothing.',
  'liable-owed-back': 'We owe you { $amount } of what you transferred, and will pay it back.',
  'liable-counts-again': 'The { $amount } that was realised counts as your collateral again.',
  'liable-contribution-withdrawn': 'The contribution of { $day } no longer stands as it was booked.',
  'liable-left-to-repay': 'That leaves { $amount } to be paid back to you.',
} as const;
