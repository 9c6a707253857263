export const defaults = {
  'unpaid-subject': 'Zahlungserinnerung: { $amount } auf Konto { $account }, fällig bis { $due }',
  'unpaid-lead':
    '{ $amount } aus der Abrechnung vom { $day } auf Konto { $account } sind nicht eingegangen. Bitte zahlen Sie jetzt, spätestens bis { $due }.',
  'unpaid-how':
    'Bitte zahlen Sie wie bei einer Abrechnung. Verwenden Sie nicht Ihre Referenz für Sicherheiten: Geld mit dieser Referenz tilgt keine Schuld.',
  'unpaid-follows':
    'Bis zur Zahlung geben wir keine Sicherheiten frei und erstatten nichts. Verstreicht die Frist, können wir Sie sperren, Ihren Ausfall feststellen und Ihre Sicherheiten verwerten.',
  'block-subject': 'Sie sind ab { $day } gesperrt',
  'block-lead': 'Die Clearingstelle hat Sie mit Wirkung vom { $day } gesperrt.',
  'block-orders': 'Ihre Konten haben kein Kreditlimit, und neue Orders werden abgelehnt.',
  'block-obligations': 'Sie müssen Ihre Abrechnungen weiterhin zahlen und jede Nachforderung erfüllen.',
  'block-until': 'Wir schreiben Ihnen, wenn die Sperre aufgehoben wird.',
  'block-lifted-subject': 'Sie sind ab { $day } nicht mehr gesperrt',
  'block-lifted-lead': 'Die Clearingstelle hat Ihre Sperre mit Wirkung vom { $day } aufgehoben.',
  'block-lifted-next': 'Wegen der Sperre müssen Sie nichts tun. Ihre Anforderung muss wie bisher gedeckt bleiben.',
  'block-orders-subject':
    '{ $count -> [one] 1 bilaterale Order *[other] { $count } bilaterale Orders } auf Konto { $account } abgelehnt',
  'block-orders-lead':
    'Am { $day } war Konto { $account } gesperrt oder ausgefallen. Deshalb haben wir diese Orders abgelehnt: { $orders }.',
  'arrears-default': 'An ein ausgefallenes Mitglied wird nichts freigegeben',
  'arrears-unpaid': 'Solange eine Ihrer Abrechnungen unbezahlt ist, wird nichts freigegeben',
  'arrears-fund': 'Solange ein Beitrag von Ihnen zum Ausfallfonds überfällig ist, wird nichts freigegeben',
  'arrears-overdue': 'Solange eine Nachforderung an Sie überfällig ist, wird nichts freigegeben',
  'default-subject': 'Ausfall auf Konto { $account }',
  'default-lead':
    'Die Clearingstelle hat mit Wirkung vom { $day } Ihren Ausfall auf Konto { $account } festgestellt. Ihre Forderung gegen Sie beträgt { $amount }.',
  'default-reason': 'Der Grund: { $reason }',
  'default-claim': 'Forderung',
  'default-from-cash': 'Aus dem Guthaben des Kontos entnommen',
  'default-from-guarantee': 'Aus Bankgarantie { $guarantee } abgerufen',
  'default-from-fund-share': 'Aus Ihrem Guthaben im Ausfallfonds entnommen',
  'default-still-owed': 'Noch geschuldet',
  'default-follows': 'Was für Sie folgt',
  'default-owes':
    'Sie schulden noch { $amount }, und der Betrag ist überfällig. Dass andere den Verlust einstweilen tragen, befreit Sie nicht.',
  'default-settled': 'Damit ist die Forderung beglichen.',
  'default-replaces':
    'Die Forderung tritt an die Stelle jeder Nachforderung auf Konto { $account } und der unbezahlten Abrechnungen, die sie umfasst.',
  'default-rest-unpaid':
    'Neben der Forderung sind noch { $amount } Ihrer Abrechnungen offen. Auch diesen Betrag schulden Sie.',
  'default-restraints':
    'Bis wir den Ausfall beenden, hat das Konto kein Kreditlimit, und seine Orders werden abgelehnt. Wir geben Ihnen keine Sicherheiten frei und erstatten nichts.',
  'default-corrected-subject': 'Berichtigung zum Ausfall vom { $day }',
  'default-corrected-lead': 'Unsere Aufzeichnungen zum Ausfall vom { $day } wurden berichtigt.',
  'default-withdrawn': 'Er ist zurückgenommen, und nichts wird verwertet.',
  'default-not-yours': 'Es war nicht Ihrer.',
  'default-withdrawn-next':
    'Was wir entnommen hatten, gehört wieder Ihnen. Eine unbezahlte Abrechnung oder eine Nachforderung, die die Forderung ersetzt hatte, besteht wie zuvor.',
  'loss-subject': 'Ausfall eines Mitglieds: { $amount } Ihres Fondsguthabens wurden verwendet',
  'loss-lead':
    'Ein Mitglied ist am { $day } ausgefallen, und seine eigenen Sicherheiten und sein Fondsanteil decken die Forderung nicht. { $amount } Ihres Guthabens im Ausfallfonds wurden verwendet.',
  'loss-share': 'Ihr Anteil am Verlust',
  'loss-replaces': 'Er ersetzt den zuvor mitgeteilten Anteil',
  'loss-balance-before': 'Ihr Fondsguthaben davor',
  'loss-default': 'Ausfall',
  'loss-due-again':
    'Was Ihnen nun an Ihrem Fondsanteil fehlt, ist erneut fällig. Ein gesondertes Schreiben nennt Betrag, Frist und Zahlungsweg.',
  'loss-leaver':
    'Sie sind ausgeschieden und müssen den Betrag nicht wieder einzahlen. Er wird von dem Guthaben abgezogen, das wir Ihnen schulden.',
  'loss-share-held': 'Ihr Guthaben deckt Ihren Fondsanteil weiterhin, daher müssen Sie nichts zahlen.',
  'loss-margin-untouched': 'Die Sicherheiten Ihrer Konten bleiben unberührt.',
  'loss-recoveries':
    'Was später eingebracht wird, geht an jene zurück, die den Verlust getragen haben. In diesem Fall schreiben wir Ihnen.',
  'loss-withdrawn': 'Ihr Anteil von { $amount } ist zurückgenommen und wieder in Ihrem Fondsguthaben.',
  'recovery-subject': 'Eingang aus einem Ausfall: Ihr Teil beträgt { $amount }',
  'recovery-lead':
    'Am { $received } haben wir eine Zahlung zum Ausfall vom { $day } erhalten. Ihr Teil davon, { $amount }, ist wieder in Ihrem Fondsguthaben.',
  'recovery-set-off': 'Verrechnet mit dem, was Sie noch einzuzahlen hatten',
  'recovery-repaid': 'An Sie zurückzuzahlen',
  'recovery-withdrawn': 'Der Eingang vom { $day } gilt nicht mehr so, wie er gebucht war.',
  'recovery-withdrawn-loss': 'Nach allen Eingängen trägt Ihr Fondsguthaben nun { $amount } des Verlusts.',
  'recovery-withdrawn-debt': 'Sie schulden nun { $amount }.',
  'receipt-subject': 'Wir haben { $amount } zu Ihrem Ausfall erhalten',
  'receipt-lead': 'Am { $received } haben wir { $amount } zu Ihrem Ausfall vom { $day } erhalten.',
  'receipt-to-fund-share': 'Wieder in Ihrem Guthaben im Ausfallfonds',
  'measure-published': 'Mit dem Wirksamwerden informieren wir alle Marktteilnehmer und Netzbetreiber (Punkt 4).',
  'measure-blocked-subject': 'Ihre Bilanzgruppen sind mit Wirkung vom { $day } gesperrt',
  'measure-blocked-lead': 'Ihre Bilanzgruppen sind mit Wirkung vom { $day } gesperrt (Punkt 4).',
  'measure-blocked-why':
    'Punkt 4 erlaubt eine Sperre, wenn Sicherheiten für offene Positionen nicht rechtzeitig hinterlegt wurden.',
  'measure-blocked-until':
    'Die Sperre wird aufgehoben, sobald Sie Ihre Pflichten zur Sicherheitsleistung erfüllt haben. Ist eine Nachforderung offen, erfüllen Sie sie bitte sofort: Ihr Schreiben nennt Betrag und Zahlungsweg.',
  'measure-blocked-credits':
    'Bis Sie die Nachforderung erfüllt haben, behalten wir Ihre Gutschriften aus Abrechnungen ein und können Ihren Vertrag auflösen (Punkt 4).',
  'measure-lifted-subject': 'Ihre Bilanzgruppen sind mit Wirkung vom { $day } nicht mehr gesperrt',
  'measure-lifted-lead': 'Ihre Bilanzgruppen sind mit Wirkung vom { $day } nicht mehr gesperrt (Punkt 4).',
  'measure-terminated-subject': 'Ihr Vertrag ist mit Wirkung vom { $day } aufgelöst',
  'measure-terminated-lead': 'Ihr Vertrag ist mit Wirkung vom { $day } aufgelöst (Punkt 4).',
  'measure-terminated-groups':
    'Ihre Bilanzgruppen werden deaktiviert, jene mit Zählpunkten erst, wenn diese anderen Gruppen zugeordnet sind (Punkt 5). Sie dürfen eine Gruppe erst auflösen, wenn alle ihre Mitglieder anderen angehören (Punkt 4).',
  'measure-terminated-invoices':
    'Sie müssen Ihre Rechnungen weiterhin zahlen, auch jene künftiger Abrechnungen, und jede Nachforderung erfüllen. Zahlen Sie nicht, können wir Ihre Sicherheiten verwerten (Punkt 6).',
  'measure-terminated-collateral':
    'Ihre Sicherheiten bleiben bei uns, bis Ihre letzte Periode abgerechnet ist. Bei Gruppen mit Zählpunkten bleiben das Minimum und der Betrag für vergangene Abrechnungen bis zu deren Endabrechnung (Punkt 5).',
  'measure-terminated-release':
    'Sicherheiten werden nur auf Ihren Antrag freigegeben. Bitte stellen Sie ihn dann (Punkt 5).',
  'invoice-subject': 'Zahlungserinnerung: { $amount } ({ $invoice })',
  'invoice-lead': '{ $amount } ({ $invoice }) waren am { $day } fällig und sind nicht eingegangen.',
  'invoice-how':
    'Bitte zahlen Sie wie in der Rechnung angegeben. Verwenden Sie nicht Ihre Referenz für Sicherheiten: Geld mit dieser Referenz begleicht keine Rechnung.',
  'invoice-grace':
    'Sie haben eine Nachfrist bis { $due }. Verstreicht sie ungenutzt, sind Sie in Verzug, und AGCS kann Ihre Sicherheiten verwerten (Punkt 6).',
  'realised-subject': 'Ausfall: Verwertung Ihrer Sicherheiten',
  'realised-lead':
    'Sie haben { $amount } trotz der Mahnung vom { $reminded } und ihrer Nachfrist nicht gezahlt und sind seit { $day } in Verzug. Am { $realisedOn } wurden { $realised } Ihrer Sicherheiten verwertet (Punkt 6).',
  'realised-left':
    'Damit bleiben { $amount } von Ihnen zu zahlen, und der Betrag ist überfällig. Soweit andere Mitglieder ihn aus der Solidarhaftung decken, geht die Forderung auf sie über (Punkt 7): Sie schulden ihn weiterhin.',
  'realised-top-up':
    'Was verwertet wurde, zählt nicht mehr als Ihre Sicherheit. Nach Punkt 8 müssen Sie bis { $due } auf den geforderten Betrag aufstocken. Bei einer Unterdeckung nennt eine Nachforderung den Betrag und jeden früher fälligen Teil.',
  'liable-subject': 'Solidarhaftung: Bitte überweisen Sie { $amount }',
  'liable-settled-subject': 'Solidarhaftung: Ihr Anteil ist beglichen',
  'liable-lead':
    'Ein Bilanzgruppenverantwortlicher ist am { $day } ausgefallen, und seine Sicherheiten decken die Forderung nicht.',
  'liable-transfer':
    'Bitte überweisen Sie nach Punkt 7 Ihren Anteil bis { $due } auf das Konto der AGCS für die Deckungsmasse.',
  'liable-settled': 'Ihr Anteil nach Punkt 7 ist beglichen, und Sie müssen nichts zahlen.',
  'liable-share': 'Ihr Anteil',
  'liable-still-to-pay': 'Noch zu zahlen',
  'liable-paid-back': 'Aus Eingängen zurückgezahlt',
  'liable-due': 'Fällig',
  'liable-quote':
    'Bitte geben Sie die ganze Referenz an: An { $id } erkennen wir, für welchen Ausfall die Zahlung ist.',
  'liable-if-unpaid':
    'Geht er nicht fristgerecht ein, kann AGCS Ihre Basissicherheit verwerten (Punkt 7), die Sie dann aufstocken müssen (Punkt 8).',
  'liable-proportion':
    'Die Anteile richten sich nach der Basissicherheit. Die Forderung gegen den Ausgefallenen geht in Höhe Ihres Beitrags auf Sie über, und was er später zahlt, wird anteilig zurückgegeben (Punkt 7).',
  'liable-realised-subject': '{ $amount } Ihrer Sicherheiten wurden verwertet',
  'liable-realised-lead':
    'Ihr Anteil am Ausfall vom { $day } war nicht vollständig überwiesen. Deshalb wurden am { $realisedOn } { $amount } Ihrer Sicherheiten verwertet (Punkt 7).',
  'liable-recovery-lead':
    'Am { $received } haben wir eine Zahlung zum Ausfall vom { $day } erhalten. Nach Punkt 7 geht sie im Verhältnis der Anteile an die haftenden Mitglieder zurück. Sie müssen nichts tun, um Ihren Teil zu erhalten.',
  'liable-set-off': 'Verrechnet mit dem Anteil, den Sie noch nicht gezahlt hatten',
  'liable-withdrawn': 'Ihr Anteil von { $amount } ist zurückgenommen, und Sie müssen nichts zahlen.',
  'liable-owed-back': 'Von Ihrer Überweisung schulden wir Ihnen { $amount } und werden sie zurückzahlen.',
  'liable-counts-again': 'Die verwerteten { $amount } zählen wieder als Ihre Sicherheit.',
  'liable-contribution-withdrawn': 'Der Beitrag vom { $day } gilt nicht mehr so, wie er gebucht war.',
  'liable-left-to-repay': 'Damit bleiben { $amount } an Sie zurückzuzahlen.',
};
