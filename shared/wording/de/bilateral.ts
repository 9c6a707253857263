export const bilateral = {
  'order-refused-subject':
    '{ $count -> [one] { $count } bilateraler Auftrag *[other] { $count } bilaterale Aufträge } für Konto { $account } abgelehnt',
  'order-deactivated-subject':
    '{ $count -> [one] { $count } bilateraler Auftrag *[other] { $count } bilaterale Aufträge } für Konto { $account } deaktiviert',
  'order-corrected-subject':
    '{ $count -> [one] { $count } bilateraler Auftrag *[other] { $count } bilaterale Aufträge } für Konto { $account } berichtigt',
  'order-refused':
    'Am { $day } haben wir { $count -> [one] { $count } bilateralen Auftrag *[other] { $count } bilaterale Aufträge } des Kontos { $account } abgelehnt, weil die freien Sicherheiten für bilaterale Verträge nicht ausreichten (Anweisung Nr. 4, Artikel 11 und 13).',
  'order-deactivated':
    'Am { $day } haben wir { $count -> [one] { $count } bilateralen Auftrag *[other] { $count } bilaterale Aufträge } des Kontos { $account } deaktiviert, weil die freien Sicherheiten für bilaterale Verträge nicht mehr ausreichten (Anweisung Nr. 4, Artikel 11 und 13).',
  'order-corrected':
    'Wir haben unsere Aufzeichnungen über { $count -> [one] { $count } bilateralen Auftrag *[other] { $count } bilaterale Aufträge } des Kontos { $account } berichtigt, und damit auch die gesperrten Sicherheiten. Bitte gleichen Sie das mit Ihren Unterlagen ab. Sind weitere Sicherheiten fällig, erhalten Sie eine Nachforderung.',
  'order-label': 'Auftrag',
  'order-label-required': 'Erforderlich, { $currency }',
  'order-label-collateral': 'Sicherheiten, { $currency }',
  'order-label-blocked': 'Für Geschäfte gesperrt, { $currency }',
  'order-label-lacking': 'Fehlbetrag, { $currency }',
  'order-label-was': 'Bisher',
  'order-label-is': 'Jetzt',
  'order-first-listed': 'Aufgeführt sind die ersten { $count }.',
  'order-is-active': 'aktiv',
  'order-is-accepted': 'angenommen',
  'order-is-concluded': 'abgeschlossen',
  'order-is-refused': 'abgelehnt',
  'order-is-deactivated': 'deaktiviert',
  'order-is-cancelled': 'storniert',
  'order-is-released': 'freigegeben',
  'order-is-withdrawn': 'zurückgenommen',
  'order-why-gone': 'Seine Einreichung ist nicht mehr verzeichnet',
  'order-why-corrected': 'Seine Einreichung wurde berichtigt',
  'order-why-price': 'Ein zugrunde liegender Preis oder Satz wurde berichtigt',
  'order-why-undone': 'Er ist nicht mehr als am { $day } { $done } verzeichnet',
  'order-why-back': 'Er ist wieder als am { $day } { $done } verzeichnet.',
  'order-add-collateral':
    'Um zu handeln, erhöhen Sie bitte Ihre Sicherheiten für bilaterale Verträge und reichen Sie jeden Auftrag neu ein. Sicherheiten für den Spotmarkt decken keine bilateralen Aufträge. Zahlen Sie daher mit der unten genannten Referenz ein.',
  'bilateral-call':
    'Ihre abgeschlossenen bilateralen Geschäfte erfordern { $required }, für bilaterale Verträge hinterlegt sind { $held }. Nur solche Sicherheiten erfüllen diese Nachforderung, und bis dahin kann kein Auftrag angenommen werden.',
  'bilateral-lapse-subject':
    'Die Bankgarantie { $id } für bilaterale Verträge wird nach dem { $lastDay } nicht mehr angerechnet',
  'bilateral-lapse':
    'Die Bankgarantie { $id } über { $amount } für bilaterale Verträge des Kontos { $account } wird letztmals am { $lastDay } angerechnet. Aktive Aufträge, die von den übrigen Sicherheiten nicht gedeckt sind, werden dann deaktiviert. Bitte verlängern Sie die Garantie bis zu diesem Tag, oder ersetzen Sie sie durch eine andere Garantie oder eine Barsicherheit.',
};
