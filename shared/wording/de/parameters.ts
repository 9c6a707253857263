export const parameters = {
  'parameter-change-subject': 'Änderung von Parametern ab { $day }',
  'parameter-change': 'Wir ändern Parameter, die für Sie gelten:',
  'parameter-correction-subject': 'Berichtigte Änderung von Parametern ab { $day }',
  'parameter-correction': 'Wir berichtigen eine geplante Änderung von Parametern:',
  'parameter-withdrawal-subject': 'Die Änderung von Parametern zum { $day } entfällt',
  'parameter-withdrawal': 'Wir nehmen eine geplante Änderung von Parametern zurück:',
  'parameter-will-change': '{ $parameter } { $onAccount }: { $value } ab { $day }, statt { $was }.',
  'parameter-has-changed': '{ $parameter } { $onAccount }: { $value } seit { $day }, statt { $was }.',
  'parameter-withdrawn': '{ $parameter } { $onAccount }: Die Änderung auf { $value } am { $day } findet nicht statt.',
  'parameter-corrects': 'Geplant war { $value }.',
  'parameter-due': 'Was dadurch nachgefordert wird, ist fällig bis { $due }.',
  'parameter-reason': 'Grund: { $reason }',
  'parameter-not-set': 'kein Wert',
  'parameter-yes': 'ja',
  'parameter-no': 'nein',
  'parameter-more': 'Weitere, hier nicht aufgeführte Änderungen: { $count }. Sie erhalten sie auf Anfrage.',
  'parameter-effect': 'Was das für Sie bedeutet',
  'parameter-effect-basis':
    'Diese Zahlen in { $currency } beruhen auf Ihren Positionen und Sicherheiten vom { $date } und ändern sich mit diesen.',
  'parameter-effect-ahead':
    'Für einen künftigen Tag nehmen wir an, dass Ihr Geschäft wie bisher weiterläuft. Sicherheiten, die dann nicht mehr zählen, und genehmigte Freigaben sind abgezogen.',
  'parameter-from': 'Ab',
  'parameter-required-before': 'Anforderung ohne Änderung',
  'parameter-required-after': 'Anforderung mit Änderung',
  'parameter-no-effect':
    'Bei Ihren Positionen und Sicherheiten vom { $date } ändert das weder Ihre Anforderung noch den Wert Ihrer Sicherheiten.',
  'parameter-later-days': 'Die Auswirkung der späteren Änderungen haben wir nicht berechnet.',
  'parameter-short':
    'Nach diesen Zahlen würden Ihnen am { $day } { $amount } { $onAccount } fehlen. Um eine Nachforderung zu vermeiden, erhöhen Sie Ihre Sicherheiten vor diesem Tag. Die Zahlungsreferenz lautet { $reference }.',
  'parameter-no-call':
    'Dieses Schreiben ist keine Nachforderung. Ist etwas fällig, erhalten Sie dazu ein eigenes Schreiben.',
  'parameter-behind-call': '{ $amount } dieser Nachforderung ergeben sich aus einer Änderung von Parametern:',
};
