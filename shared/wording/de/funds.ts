export const funds = {
  'share-regular-subject': 'Ihr Beitrag zum Ausfallfonds nach dem Zeitraum { $period }',
  'share-regular': 'Ab dem { $day } beträgt Ihr Beitrag zum Ausfallfonds { $amount }.',
  'share-extraordinary-subject': 'Außerordentliche Anpassung Ihres Beitrags zum Ausfallfonds',
  'share-extraordinary':
    'Nach der außerordentlichen Anpassung vom { $day } beträgt Ihr Beitrag zum Ausfallfonds { $amount }.',
  'share-initial-subject': 'Ihr erster Beitrag zum Ausfallfonds',
  'share-initial': 'Zum Marktstart beträgt Ihr Beitrag zum Ausfallfonds { $amount }.',
  'share-changed-subject': 'Ihr neuer Beitrag zum Ausfallfonds',
  'share-changed': 'Bis zur nächsten Festsetzung beträgt Ihr Beitrag zum Ausfallfonds { $amount }.',
  'share-corrected-subject': 'Ihr Guthaben im Ausfallfonds wurde berichtigt',
  'share-as-before': 'Ihr Beitrag zum Ausfallfonds beträgt unverändert { $amount }.',
  'share-balance-undone':
    'Laut unserer Mitteilung vom { $day } hielten Sie { $amount } im Fonds. Eine darin enthaltene Buchung wurde storniert, berichtigt oder zurückgenommen.',
  'share-record-corrected': 'Wir haben die Angaben berichtigt, die den Beitrag verändert hatten.',
  'share-now-direct': 'Sie sind jetzt Direkt-Clearingmitglied.',
  'share-now-general': 'Sie sind jetzt General-Clearingmitglied.',
  'share-joined-direct': 'Sie sind als Direkt-Clearingmitglied beigetreten.',
  'share-joined-general': 'Sie sind als General-Clearingmitglied beigetreten.',
  'share-merged': 'Mit der Verschmelzung vom { $day } haben Sie den Beitrag von { $member } übernommen.',
  'share-pay': 'Bitte zahlen Sie { $amount } ein.',
  'share-pay-difference': 'Halten Sie weniger im Fonds, zahlen Sie bitte die Differenz ein.',
  'share-held-already': 'Diesen Betrag halten Sie bereits im Fonds. Sie müssen nichts tun.',
  'share-get-back': 'Sie erhalten { $amount } zurück und müssen nichts tun.',
  'share-label': 'Ihr Beitrag',
  'share-label-held': 'Ihr Guthaben',
  'share-label-pay': 'Einzuzahlen',
  'share-label-back': 'Rückzahlung',
  'share-label-period': 'Berechnungszeitraum',
  'share-period': '{ $from } bis { $until }',
  'share-label-set': 'Festgesetzt am',
  'share-about':
    'Der Fonds deckt, was die Sicherheiten eines ausgefallenen Mitglieds nicht decken. Die Beiträge richten sich nach den Margins jedes Mitglieds im Berechnungszeitraum, mit einem Mindestbeitrag je Art der Mitgliedschaft.',
  'share-short-history':
    'Unsere Daten reichen nicht so weit zurück, wie es die Berechnung erfordert. Verwendete Clearingtage: { $count }.',
  'share-withheld':
    'Sie halten { $amount } mehr. Wir behalten diesen Betrag ein, solange bei Ihnen etwas unbezahlt oder überfällig ist.',
};
