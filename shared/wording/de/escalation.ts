export const escalation = {
  'grace-reminder-subject': 'Mahnung: Sicherheiten von { $amount } sind überfällig',
  'grace-reminder':
    'Dies ist eine Mahnung nach Punkt 4: { $amount } waren bis { $due } fällig. Wir setzen Ihnen eine Nachfrist bis { $graceEnds }. Hinterlegen Sie den Betrag bis dahin nicht, kann AGCS Ihren Vertrag auflösen.',
  'grace-ended-subject': 'Die Nachfrist für Ihre Nachforderung ist abgelaufen',
  'grace-ended':
    'Die Nachfrist nach der Mahnung vom { $remindedOn } ist am { $graceEnds } abgelaufen, und { $amount } sind weiterhin überfällig.',
  'grace-please-post':
    'AGCS kann Ihren Vertrag jetzt auflösen (Punkt 4). Bitte hinterlegen Sie sofort alles, was aus der Nachforderung { $call } überfällig ist:',
  'grace-after-termination':
    'Nach einer Vertragsauflösung werden Ihre Bilanzgruppen deaktiviert, und Ihre Sicherheiten bleiben bis zu deren Abrechnung bei uns (Punkt 5).',
  'cash-part-alternatives':
    'Der Baranteil kann auch mit einer Bankgarantie oder einem verpfändeten Guthaben erbracht werden (Punkt 3.1).',
  'positions-subject': 'Ihre offenen Positionen übersteigen Ihre Sicherheiten um { $amount }',
  'positions-lead': 'Ihre offenen Positionen übersteigen Ihre Sicherheiten. Bitte hinterlegen Sie:',
  'positions-within-call': 'Dieser Betrag ist Teil Ihrer überfälligen Nachforderung und kommt nicht hinzu.',
  'positions-no-grace':
    'Für offene Positionen gibt es keine Nachfrist. Sind { $amount } nicht bis { $due } hinterlegt, kann AGCS mit Ablauf dieses Tages Ihre Bilanzgruppen sperren oder Ihren Vertrag auflösen (Punkt 4).',
  'positions-missed':
    'Ihre offenen Positionen wurden nicht bis { $due } gedeckt. AGCS kann jetzt Ihre Bilanzgruppen sperren oder Ihren Vertrag auflösen (Punkt 4).',
  'credits-label': 'Gutschrift',
  'credits-withheld-subject': 'Gutschriften von { $amount } werden einbehalten',
  'credits-withheld':
    'Gutschriften von { $amount } werden einbehalten, da die Nachforderung { $call } offen ist (Punkt 4).',
  'credits-withheld-next':
    'Das sind Beträge, die wir Ihnen aus Abrechnungen schulden. Sie werden nicht auf die Nachforderung angerechnet, sondern ausgezahlt, sobald Sie diese erfüllt haben.',
  'credits-freed-subject': 'Gutschriften von { $amount } werden nicht mehr einbehalten',
  'credits-freed':
    'Gutschriften von { $amount } werden nicht mehr einbehalten, da die Nachforderung { $call } abgeschlossen ist (Punkt 4).',
  'credits-freed-next': 'Wir zahlen sie aus. Sie müssen nichts tun.',
  'stopgap-due-subject': 'Bitte ersetzen Sie die Barsicherheit auf dem Margin-Call-Konto bis { $day }',
  'stopgap-due':
    'Ihre Einzahlung { $id } von { $amount } auf dem Margin-Call-Konto ist bis { $day } durch eine andere Art von Sicherheit zu ersetzen (Punkt 3.6(d)).',
  'stopgap-due-please':
    'Guthaben auf diesem Konto ist nur vorübergehend zulässig. Bitte hinterlegen Sie bis dahin eine Bankgarantie, ein Pfand oder eine andere zulässige Sicherheit.',
  'stopgap-overdue-subject': 'Der Ersatz der Barsicherheit auf dem Margin-Call-Konto ist überfällig',
  'stopgap-overdue':
    'Ihre Einzahlung { $id } von { $amount } auf dem Margin-Call-Konto war bis { $day } durch eine andere Art von Sicherheit zu ersetzen (Punkt 3.6(d)).',
  'stopgap-overdue-please':
    'Guthaben auf diesem Konto ist nur vorübergehend zulässig. Bitte hinterlegen Sie jetzt eine Bankgarantie, ein Pfand oder eine andere zulässige Sicherheit.',
  'stopgap-counts':
    'Das Guthaben wird weiter als Sicherheit angerechnet und zurückgezahlt, sobald die anderen Sicherheiten es abdecken.',
  'stopgap-counts-no-more':
    'Das Guthaben wird nicht mehr als Sicherheit angerechnet und zurückgezahlt, sobald die anderen Sicherheiten es abdecken.',
  'credits-first-clearing': 'Erstes Clearing { $month } { $id }',
  'credits-final-clearing': 'Endabrechnung { $month } { $id }',
};
