export const guarantees = {
  'guarantee-pending-subject': 'Wir haben Ihre Sicherheit ({ $item }) erhalten',
  'guarantee-pending-lead':
    'Wir haben Ihre Sicherheit ({ $item }) { $onAccount } erhalten und prüfen sie. Bis wir Ihnen die Annahme mitteilen, wird sie nicht angerechnet.',
  'guarantee-accepted-subject': 'Ihre Sicherheit ({ $item }) ist angenommen',
  'guarantee-accepted-lead': 'Ihre Sicherheit ({ $item }) { $onAccount } ist angenommen und wird angerechnet.',
  'guarantee-extended-subject': 'Die Verlängerung Ihrer Sicherheit ({ $item }) ist angenommen',
  'guarantee-extended-lead':
    'Ihre Sicherheit ({ $item }) { $onAccount } ist verlängert und wird angerechnet. Wir behalten sie bis zu ihrem neuen Ablauftag.',
  'guarantee-amendment-pending-subject': 'Wir haben neue Bedingungen für Ihre Sicherheit ({ $item }) erhalten',
  'guarantee-amendment-pending-lead':
    'Wir haben eine Verlängerung oder Erhöhung Ihrer Sicherheit ({ $item }) { $onAccount } erhalten und prüfen sie. Bis wir Ihnen die Annahme mitteilen, gelten die folgenden Bedingungen.',
  'guarantee-amendment-refused-subject': 'Die neuen Bedingungen Ihrer Sicherheit ({ $item }) sind abgelehnt',
  'guarantee-amendment-refused-lead':
    'Wir lehnen die Verlängerung oder Erhöhung Ihrer Sicherheit ({ $item }) { $onAccount } ab. Die folgenden Bedingungen gelten weiter.',
  'guarantee-changed-subject': 'Neue Bedingungen Ihrer Sicherheit ({ $item })',
  'guarantee-changed-lead':
    'Wir haben für Ihre Sicherheit ({ $item }) { $onAccount } einen neuen Betrag oder einen neuen Ablauftag erfasst.',
  'guarantee-refused-subject': 'Ihre Sicherheit ({ $item }) ist abgelehnt',
  'guarantee-refused-lead':
    'Wir lehnen Ihre Sicherheit ({ $item }) { $onAccount } ab, sie wird daher nicht angerechnet. Entsteht dadurch eine Unterdeckung, nennt eine Nachforderung, wie viel Sie bis wann in anderer Form hinterlegen müssen.',
  'guarantee-not-counting-subject': 'Ihre Sicherheit ({ $item }) wird nicht angerechnet',
  'guarantee-not-counting-lead':
    'Wir halten Ihre Sicherheit ({ $item }) { $onAccount }, können sie aber nicht anrechnen. Ihr Auszug nennt den Grund. Entsteht dadurch eine Unterdeckung, nennt eine Nachforderung Betrag und Frist.',
  'guarantee-expired-subject': 'Ihre Sicherheit ({ $item }) ist abgelaufen',
  'guarantee-expired-lead':
    'Ihre Sicherheit ({ $item }) { $onAccount } ist abgelaufen. Sie können sie ab dem { $day } ohne Freigabeantrag abholen. Bitte bringen Sie eine schriftliche Vollmacht für die abholende Person mit.',
  'guarantee-kept-lead':
    'Ihre Sicherheit ({ $item }) { $onAccount } ist abgelaufen. Wir behalten sie, solange bei Ihnen etwas unbezahlt oder überfällig ist oder die Bank auf unsere Inanspruchnahme noch nicht gezahlt hat.',
  'guarantee-handed-back-subject': 'Ihre Sicherheit ({ $item }) wurde zurückgegeben',
  'guarantee-handed-back-lead':
    'Nach unseren Unterlagen wurde Ihre Sicherheit ({ $item }) { $onAccount } am { $day } zurückgegeben. Wir halten sie nicht mehr. Haben Sie sie nicht erhalten, teilen Sie uns das bitte sofort mit.',
  'guarantee-demanded-subject': 'Wir haben { $amount } aus Ihrer Sicherheit ({ $item }) in Anspruch genommen',
  'guarantee-demanded-lead':
    'Wir haben die Bank aufgefordert, { $amount } aus Ihrer Sicherheit ({ $item }) { $onAccount } zu zahlen. Für einen Rest bleibt die Garantie gültig.',
  'guarantee-paid-subject': 'Die Bank hat { $amount } aus Ihrer Sicherheit ({ $item }) gezahlt',
  'guarantee-paid-lead':
    'Die Bank hat auf unsere Inanspruchnahme Ihrer Sicherheit ({ $item }) { $onAccount } nun insgesamt { $amount } gezahlt.',
  'guarantee-for-default': 'Dieser Betrag ist bereits auf den Ausfall angerechnet. Er ist keine Sicherheit.',
  'guarantee-for-cash': 'Was die Bank zahlt, wird Ihre Barsicherheit, und die Garantie sinkt um diesen Betrag.',
  'guarantee-taken-over':
    '{ $amount } dieser Inanspruchnahme sind bereits auf den Ausfall angerechnet und keine Sicherheit. Ein Rest wird Ihre Barsicherheit.',
  'guarantee-demand-withdrawn-subject': 'Die Inanspruchnahme Ihrer Sicherheit ({ $item }) ist zurückgenommen',
  'guarantee-demand-withdrawn-lead':
    'Die Inanspruchnahme Ihrer Sicherheit ({ $item }) steht nicht mehr in unseren Unterlagen und ist zurückgenommen.',
  'guarantee-label-value': 'Angerechnet mit',
  'guarantee-label-expiry': 'Läuft ab am',
  'guarantee-label-last-day': 'Letzter Tag der Anrechnung',
  'dues-subject': 'Bitte zahlen Sie { $amount } bis { $due } in den Ausfallfonds ein',
  'dues-changed-subject': 'Sie schulden dem Ausfallfonds nun { $amount }',
  'dues-reminder-subject': 'Erinnerung: { $amount } sind bis { $due } an den Ausfallfonds zu zahlen',
  'dues-overdue-subject': 'Überfällig: { $amount } für den Ausfallfonds',
  'dues-met-subject': 'An den Ausfallfonds ist nichts mehr zu zahlen',
  'dues-lead':
    'Sie halten { $held } im Ausfallfonds, und Ihr Beitrag beträgt { $share }. Bitte zahlen Sie { $amount } ein.',
  'dues-overdue-lead':
    '{ $amount } waren bis { $due } an den Ausfallfonds zu zahlen und sind nicht eingegangen. Bitte zahlen Sie sofort. Bis dahin erhalten Sie keine Freigabe und keine Rückzahlung.',
  'dues-received': 'Wir haben { $amount } erhalten. Vielen Dank.',
  'dues-returned': 'Die Bank hat eine Zahlung von { $amount } zurückgebucht. Der Betrag ist daher wie zuvor fällig.',
  'dues-lost': '{ $amount } Ihres Guthabens wurden für einen Verlust verwendet und sind erneut fällig.',
  'dues-lowered': 'Ihr Guthaben ist um { $amount } niedriger als bei unserer letzten Zählung.',
  'dues-met-lead': 'An den Ausfallfonds ist nichts mehr zu zahlen. Unsere früheren Aufforderungen sind erledigt.',
  'dues-label-by': 'Bis { $due }',
  'dues-reference': 'Diese Referenz gilt nur für den Fonds. Geld mit dieser Referenz erfüllt keine Nachforderung.',
  'join-subject': 'Willkommen: Ihre Zahlungsreferenzen',
  'join-lead':
    'Willkommen. Wir führen Sie als { $member }. Jede Zahlung an uns muss die Referenz für ihren Zweck tragen. Die Referenzen ändern sich nie, Sie können sie also in Ihren Bankvorlagen speichern.',
  'join-may-start': 'Sie können beginnen.',
  'join-fund-first':
    'Sie können beginnen, sobald wir Ihren ersten Beitrag zum Ausfallfonds halten. Es fehlen { $amount }.',
  'join-collateral-first': 'Sie können beginnen, sobald wir die von Ihnen geforderten Sicherheiten halten.',
  'join-label-purpose': 'Zweck',
  'join-for-margin': 'Sicherheiten für { $holder }',
  'join-for-pool': 'Sicherheiten für bilaterale Verträge auf { $holder }',
  'join-for-fund': 'Ihr Beitrag zum Ausfallfonds',
  'join-for-loss': 'Ihr Anteil am Ausfall eines anderen Mitglieds',
  'join-admitted-subject': 'Sie können beginnen',
  'join-admitted-lead': 'Wir halten nun, was Sie vorab leisten mussten. Sie können beginnen.',
  'exit-subject': 'Ihr Austritt zum { $day }',
  'exit-returning-subject': 'Ihr Austritt zum { $day }: was Sie zurückerhalten',
  'exit-left-subject': 'Ihr Austritt ist abgeschlossen',
  'exit-withdrawn-subject': 'Ihr Austritt zum { $day } ist zurückgenommen',
  'exit-owing':
    'Wir haben Ihren Austritt zum { $day } erfasst. Was wir von Ihnen halten, bleibt bei uns, bis Sie nichts mehr schulden und Ihre Anforderung auf null gesunken ist. Dann schreiben wir Ihnen wieder. Jede Nachforderung bleibt wie zuvor fällig.',
  'exit-returning':
    'Wir haben Ihren Austritt zum { $day } erfasst, und Sie schulden nichts. Was unten steht, erhalten Sie zurück. Es bleibt in Ihrem Auszug, bis es zurückgegeben ist.',
  'exit-fund':
    'Für Sie wird kein weiterer Beitrag zum Ausfallfonds festgesetzt. Bis zur nächsten Festsetzung bleibt Ihr Guthaben im Fonds und kann für einen Verlust verwendet werden.',
  'exit-left':
    'Ihr Austritt zum { $day } ist abgeschlossen. Sie schulden nichts, und wir halten nichts mehr von Ihnen.',
  'exit-withdrawn':
    'Ihr Austritt steht nicht mehr in unseren Unterlagen. Sie bleiben Mitglied, und Ihre Sicherheiten bleiben bei uns.',
  'exit-label-item': 'Posten',
  'exit-label-return': 'Rückgabe',
  'exit-fund-balance': 'Guthaben im Ausfallfonds',
  'exit-on-request': 'auf Ihren Antrag',
  'exit-later': 'sobald Sie nichts mehr schulden',
  'papers-title': 'Formulare',
  'papers-none':
    'Die Clearingstelle hat hier keine Formulare hinterlegt. Bitte fragen Sie dort nach dem, das Sie brauchen.',
  'papers-lead':
    'Wählen Sie ein Formular. Sie erhalten es als Word-Dokument mit Ihren Angaben. Was Sie leer lassen, bleibt frei.',
  'papers-form': 'Formular',
  'papers-guarantee-held': 'Garantie, die wir halten',
  'papers-until': 'Neuer Ablauftag',
  'papers-get': 'Formular abrufen',
  'papers-refused': 'Bitte wählen Sie ein Formular und prüfen Sie Betrag und Tag.',
  'papers-guarantee': 'Bankgarantie',
  'papers-extension': 'Verlängerung einer Garantie',
  'papers-allocation': 'Zuordnung einer Garantie zu einem Konto',
  'papers-cash-allocation': 'Zuordnung von Geld zu einem Konto',
  'papers-unpledging': 'Freigabe einer Garantie vor ihrem Ablauf',
  'papers-authorisation': 'Vollmacht zur Abholung einer Garantie',
  'papers-pledge': 'Verpfändung von Geld',
  'papers-gas-pledge': 'Verpfändung von Speichergas',
  'papers-assignment': 'Abtretung einer Forderung',
};
