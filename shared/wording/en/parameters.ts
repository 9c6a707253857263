/** Changes of parameters. */
export const parameters = {
  'parameter-change-subject': 'Change of parameters from { $day }',
  'parameter-change': 'We are changing the parameters that apply to you:',
  'parameter-correction-subject': 'Corrected change of parameters from { $day }',
  'parameter-correction': 'We correct a change of parameters that was planned:',
  'parameter-withdrawal-subject': 'The change of parameters for { $day } is withdrawn',
  'parameter-withdrawal': 'We withdraw a change of parameters that was planned:',
  'parameter-will-change': '{ $parameter } { $onAccount }: { $value } from { $day }, in place of { $was }.',
  'parameter-has-changed': '{ $parameter } { $onAccount }: { $value } since { $day }, in place of { $was }.',
  'parameter-withdrawn': '{ $parameter } { $onAccount }: the change to { $value } on { $day } will not take place.',
  'parameter-corrects': 'It was to be { $value }.',
  'parameter-due': 'What this adds to a margin call will be due by { $due }.',
  'parameter-reason': 'Reason: { $reason }',
  'parameter-not-set': 'none',
  'parameter-yes': 'yes',
  'parameter-no': 'no',
  'parameter-more': 'Further changes that are not listed here: { $count }. Please ask us for them.',
  'parameter-effect': 'What it means for you',
  'parameter-effect-basis':
    'These figures, in { $currency }, rest on your positions and collateral of { $date }. They will move as those do.',
  'parameter-effect-ahead':
    'For a day ahead, we take it that your business goes on as now. We leave out collateral that will have stopped counting, and releases that we have allowed.',
  'parameter-from': 'From',
  'parameter-required-before': 'Required without the change',
  'parameter-required-after': 'Required with it',
  'parameter-no-effect':
    'On your positions and collateral of { $date }, this changes neither your margin requirement nor the value of your collateral.',
  'parameter-later-days': 'We have not worked out the effect of the later changes.',
  'parameter-short':
    'On these figures you would be short by { $amount } { $onAccount } on { $day }. To avoid a margin call, add collateral before that day. The payment reference is { $reference }.',
  'parameter-no-call':
    'This letter is not a margin call. If anything is due, a margin call says so in a letter of its own.',
  'parameter-behind-call': '{ $amount } of this call follows from a change of parameters:',
} as const;
