export const warnings = {
  'usage-subject': 'Die Auslastung der Sicherheiten { $onAccount } liegt über { $threshold } %',
  'usage-lead':
    'Die Anforderung { $onAccount } beansprucht jetzt { $percent } % Ihrer Sicherheiten. Es ist nichts fällig, ein weiterer Anstieg kann aber zu einer Nachforderung führen.',
  'lapse-subject': 'Ihre Sicherheit ({ $item }) { $onAccount } wird nach dem { $lastDay } nicht mehr angerechnet',
  'lapse-lead': 'Ihre Sicherheit ({ $item }) { $onAccount } wird bis einschließlich { $lastDay } angerechnet.',
  'lapse-enough': 'Bei der heutigen Anforderung reichen Ihre übrigen Sicherheiten aus. Sie müssen nichts tun.',
  'lapse-short':
    'Bei der heutigen Anforderung fehlen Ihnen dann { $shortfall }. Bitte verlängern oder ersetzen Sie die Sicherheit bis zu diesem Tag, oder zahlen Sie diesen Betrag ein. Andernfalls folgt eine Nachforderung.',
  'lapse-value': 'Heute angerechnet mit',
  'lapse-last-day': 'Letzter Tag der Anrechnung',
  'lapse-required': 'Anforderung heute',
  'lapse-collateral': 'Sicherheiten heute, bewertet',
  'daily-subject': 'Aufstellung zum { $day }',
  'daily-lead':
    'Wie gewünscht erhalten Sie anbei Ihre Aufstellung zum { $day }. Die Beträge lauten auf { $currency }. Ist etwas fällig, erhalten Sie dazu eine eigene Nachforderung.',
};
