/** The life of a guarantee, fund dues, joining and leaving. */
export const guarantees = {
  'guarantee-pending-subject': 'We have received your { $item }',
  'guarantee-pending-lead':
    'We have received your { $item } { $onAccount }, and are checking it. Until we write that it is accepted, it does not count as collateral.',
  'guarantee-accepted-subject': 'Your { $item } is accepted',
  'guarantee-accepted-lead': 'Your { $item } { $onAccount } is accepted, and counts as collateral.',
  'guarantee-extended-subject': 'The extension of your { $item } is accepted',
  'guarantee-extended-lead':
    'Your { $item } { $onAccount } is extended, and counts as collateral. We keep it until its new day of expiry.',
  'guarantee-amendment-pending-subject': 'We have received new terms for your { $item }',
  'guarantee-amendment-pending-lead':
    'We have received an extension or an increase of your { $item } { $onAccount }, and are checking it. Until we write that it is accepted, the terms below apply.',
  'guarantee-amendment-refused-subject': 'The new terms of your { $item } are refused',
  'guarantee-amendment-refused-lead':
    'We refuse the extension or increase of your { $item } { $onAccount }. The terms below still apply.',
  'guarantee-changed-subject': 'New terms of your { $item }',
  'guarantee-changed-lead': 'We have recorded a new amount or a new day of expiry for your { $item } { $onAccount }.',
  'guarantee-refused-subject': 'Your { $item } is refused',
  'guarantee-refused-lead':
    'We refuse your { $item } { $onAccount } as collateral, so it counts for nothing. If that leaves you short, a margin call says how much to post in another form, and by when.',
  'guarantee-not-counting-subject': 'Your { $item } does not count',
  'guarantee-not-counting-lead':
    'We hold your { $item } { $onAccount }, but cannot count it as collateral. Your statement gives the reason. If that leaves you short, a margin call says how much to post, and by when.',
  'guarantee-expired-subject': 'Your { $item } has expired',
  'guarantee-expired-lead':
    'Your { $item } { $onAccount } has expired. You can collect it from { $day }, without a release request. Please bring a written authorisation for the person who collects it.',
  'guarantee-kept-lead':
    'Your { $item } { $onAccount } has expired. We keep it while you have something unpaid or overdue, or while its bank has yet to pay our demand.',
  'guarantee-handed-back-subject': 'Your { $item } has been handed back',
  'guarantee-handed-back-lead':
    'By our records, your { $item } { $onAccount } was handed back on { $day }. We no longer hold it. If you have not received it, please tell us at once.',
  'guarantee-demanded-subject': 'We have demanded { $amount } under your { $item }',
  'guarantee-demanded-lead':
    'We have asked the bank to pay { $amount } under your { $item } { $onAccount }. The guarantee stays valid for any rest.',
  'guarantee-paid-subject': 'The bank has paid { $amount } under your { $item }',
  'guarantee-paid-lead': 'The bank has now paid { $amount } in all on our demand under your { $item } { $onAccount }.',
  'guarantee-for-default': 'This amount has been set against the default already. It is not collateral.',
  'guarantee-for-cash': 'What the bank pays becomes your cash collateral, and the guarantee is that much less.',
  'guarantee-taken-over':
    '{ $amount } of this demand has been set against the default already, and is not collateral. Any rest becomes your cash collateral.',
  'guarantee-demand-withdrawn-subject': 'Our demand under your { $item } is withdrawn',
  'guarantee-demand-withdrawn-lead': 'Our demand under your { $item } is no longer on our records, and is withdrawn.',
  'guarantee-label-value': 'Counts for',
  'guarantee-label-expiry': 'Expires on',
  'guarantee-label-last-day': 'Last day that it counts',

  'dues-subject': 'Please pay { $amount } into the default fund by { $due }',
  'dues-changed-subject': 'You now owe { $amount } to the default fund',
  'dues-reminder-subject': 'Reminder: { $amount } is due to the default fund by { $due }',
  'dues-overdue-subject': 'Overdue: { $amount } for the default fund',
  'dues-met-subject': 'Nothing more is due to the default fund',
  'dues-lead': 'You hold { $held } in the default fund, and your share is { $share }. Please pay in { $amount }.',
  'dues-overdue-lead':
    '{ $amount } was due to the default fund by { $due }, and has not arrived. Please pay it now. Until you do, you get no release and no refund.',
  'dues-received': 'We have received { $amount }. Thank you.',
  'dues-returned': 'The bank has taken back a payment of { $amount }, so that is due as it was before.',
  'dues-lost': '{ $amount } of your balance has been used for a loss, and is due again.',
  'dues-lowered': 'Your balance is { $amount } lower than when we last counted it.',
  'dues-met-lead': 'Nothing more is due to the default fund. Our earlier requests are closed.',
  'dues-label-by': 'By { $due }',
  'dues-reference': 'This reference is for the fund alone. Money that bears it does not meet a margin call.',

  'join-subject': 'Welcome: your payment references',
  'join-lead':
    'Welcome. You are on our records as { $member }. Each payment to us must bear the reference for its purpose. The references never change, so you can keep them in your bank templates.',
  'join-may-start': 'You may start.',
  'join-fund-first': 'You may start once we hold your first contribution to the default fund. It lacks { $amount }.',
  'join-collateral-first': 'You may start once we hold the collateral that is required of you.',
  'join-label-purpose': 'Purpose',
  'join-for-margin': 'Collateral for { $holder }',
  'join-for-pool': 'Collateral for bilateral contracts on { $holder }',
  'join-for-fund': 'Your share of the default fund',
  'join-for-loss': "Your share of another member's default",
  'join-admitted-subject': 'You may start',
  'join-admitted-lead': 'We now hold what you had to provide first, so you may start.',

  'exit-subject': 'Your exit from { $day }',
  'exit-returning-subject': 'Your exit from { $day }: what you get back',
  'exit-left-subject': 'Your exit is complete',
  'exit-withdrawn-subject': 'Your exit from { $day } is withdrawn',
  'exit-owing':
    'We have recorded your exit from { $day }. What we hold of yours stays with us until you owe nothing and your requirement has run down to zero. We will write again then. Any call stays due as before.',
  'exit-returning':
    'We have recorded your exit from { $day }, and you owe nothing. What is listed below is owed back to you. It stays on your statement until it has been returned.',
  'exit-fund':
    'You get no later share of the default fund. Your balance stays in the fund, and can be used for a loss, until the fund is next set.',
  'exit-left': 'Your exit from { $day } is complete. You owe nothing, and we hold nothing of yours.',
  'exit-withdrawn': 'Your exit is no longer on our records. You stay a member, and your collateral stays with us.',
  'exit-label-item': 'Item',
  'exit-label-return': 'To be returned',
  'exit-fund-balance': 'balance in the default fund',
  'exit-on-request': 'on your request',
  'exit-later': 'once you owe nothing',

  'papers-title': 'Forms',
  'papers-none': 'The clearing house has put no forms here. Please ask it for the one that you need.',
  'papers-lead':
    'Choose a form, and get it as a Word document with your details filled in. What you leave empty stays blank.',
  'papers-form': 'Form',
  'papers-guarantee-held': 'Guarantee that we hold',
  'papers-until': 'New day of expiry',
  'papers-get': 'Get the form',
  'papers-refused': 'Please choose a form, and check the amount and the day.',
  'papers-guarantee': 'Bank guarantee',
  'papers-extension': 'Extension of a guarantee',
  'papers-allocation': 'Allocation of a guarantee to an account',
  'papers-cash-allocation': 'Allocation of cash to an account',
  'papers-unpledging': 'Release of a guarantee before its expiry',
  'papers-authorisation': 'Authorisation to collect a guarantee',
  'papers-pledge': 'Pledge of cash',
  'papers-gas-pledge': 'Pledge of stored gas',
  'papers-assignment': 'Assignment of a claim',
} as const;
