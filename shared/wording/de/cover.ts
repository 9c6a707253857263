export const cover = {
  'increase-subject': 'Außerordentliche Erhöhung der Margin ab { $from }',
  'increase-lead':
    'Wir haben Ihre Margin-Anforderung ab { $from } als außerordentliche Maßnahme nach dem Regelwerk ({ $article }) erhöht.',
  'increase-label': 'Erhöhung',
  'increase-percent': '{ $percent } % der Margin',
  'increase-in-force': 'Gültig',
  'increase-until': 'von { $from } bis { $until }',
  'increase-open-ended': 'ab { $from } bis auf Weiteres',
  'increase-due': 'Zu decken bis',
  'increase-usual-deadline': 'Die übliche Frist einer Nachforderung',
  'increase-no-reason': 'Nicht angegeben',
  'increase-on-day': 'Erhöhung am { $day } (EUR)',
  'increase-next':
    'Decken Ihre Sicherheiten die Erhöhung, müssen Sie nichts tun. Andernfalls nennt Ihnen eine Nachforderung Betrag, Frist und Zahlungsweg.',
};
