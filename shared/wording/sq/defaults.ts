export const defaults = {
  'unpaid-subject': 'Kujtesë pagese: { $amount } në llogarinë { $account }, deri më { $due }',
  'unpaid-lead':
    'Shuma prej { $amount } nga shlyerja e datës { $day } në llogarinë { $account } nuk ka mbërritur. Ju lutemi paguajeni tani, jo më vonë se { $due }.',
  'unpaid-how':
    'Ju lutemi paguani ashtu siç paguani një shlyerje. Mos përdorni referencën tuaj të kolateralit: paratë me të nuk shlyejnë asnjë borxh.',
  'unpaid-follows':
    "Deri në pagesë nuk lirojmë kolateral dhe nuk rimbursojmë asgjë. Nëse afati kalon, mund t'ju bllokojmë, t'ju shpallim në mospërmbushje dhe të përdorim kolateralin tuaj.",
  'block-subject': 'Jeni bllokuar nga { $day }',
  'block-lead': 'Shtëpia e klerimit ju ka bllokuar, me efekt nga { $day }.',
  'block-orders': 'Llogaritë tuaja nuk kanë limit kreditimi dhe urdhrat e rinj refuzohen.',
  'block-obligations': 'Duhet të vazhdoni të paguani shlyerjet dhe të përmbushni çdo thirrje për marzh.',
  'block-until': "Do t'ju shkruajmë kur të hiqet bllokimi.",
  'block-lifted-subject': 'Nga { $day } nuk jeni më të bllokuar',
  'block-lifted-lead': 'Shtëpia e klerimit e ka hequr bllokimin tuaj, me efekt nga { $day }.',
  'block-lifted-next':
    'Nuk keni nevojë të bëni asgjë për bllokimin. Kërkesa juaj duhet të mbetet e mbuluar si më parë.',
  'block-orders-subject':
    '{ $count -> [one] U refuzua 1 urdhër dypalësh *[other] U refuzuan { $count } urdhra dypalësh } në llogarinë { $account }',
  'block-orders-lead':
    'Më { $day } llogaria { $account } ishte e bllokuar ose në mospërmbushje, prandaj refuzuam këta urdhra: { $orders }.',
  'arrears-default': 'Një anëtari në mospërmbushje nuk i lirohet asgjë',
  'arrears-unpaid': 'Nuk lirohet asgjë për sa kohë një shlyerje juaja është e papaguar',
  'arrears-fund': 'Nuk lirohet asgjë për sa kohë një kontribut juaj në fondin e garancisë është i vonuar',
  'arrears-overdue': 'Nuk lirohet asgjë për sa kohë një thirrje juaja për marzh është e vonuar',
  'default-subject': 'Mospërmbushje në llogarinë { $account }',
  'default-lead':
    'Shtëpia e klerimit ju ka shpallur në mospërmbushje për llogarinë { $account }, me efekt nga { $day }. Pretendimi i saj është { $amount }.',
  'default-reason': 'Arsyeja: { $reason }',
  'default-claim': 'Pretendimi',
  'default-from-cash': 'Marrë nga paratë e llogarisë',
  'default-from-guarantee': 'Kërkuar nga garancia bankare { $guarantee }',
  'default-from-fund-share': 'Marrë nga gjendja juaj në fondin e garancisë',
  'default-still-owed': 'Detyrimi i mbetur',
  'default-follows': 'Çfarë pason për ju',
  'default-owes':
    'Detyroheni ende { $amount }, dhe shuma është e vonuar. Fakti që të tjerët e mbajnë ndërkohë humbjen nuk ju liron.',
  'default-settled': 'Me këtë pretendimi është shlyer.',
  'default-replaces':
    'Pretendimi zëvendëson çdo thirrje për marzh në llogarinë { $account } dhe shlyerjet e papaguara që mbulon.',
  'default-rest-unpaid':
    'Përveç pretendimit, { $amount } nga shlyerjet tuaja mbeten të papaguara. Edhe këtë shumë e detyroheni.',
  'default-restraints':
    'Derisa ta mbyllim mospërmbushjen, llogaria nuk ka limit kreditimi dhe urdhrat e saj refuzohen. Nuk ju lirojmë kolateral dhe nuk rimbursojmë asgjë.',
  'default-corrected-subject': 'Korrigjim për mospërmbushjen e datës { $day }',
  'default-corrected-lead': 'Të dhënat tona për mospërmbushjen e datës { $day } janë korrigjuar.',
  'default-withdrawn': 'Ajo tërhiqet dhe nuk ekzekutohet asgjë.',
  'default-not-yours': 'Ajo nuk ishte e juaja.',
  'default-withdrawn-next':
    'Ajo që kishim marrë është sërish e juaja. Një shlyerje e papaguar ose një thirrje për marzh që pretendimi e kishte zëvendësuar mbetet si më parë.',
  'loss-subject': 'Mospërmbushje e një anëtari: janë përdorur { $amount } nga gjendja juaj në fond',
  'loss-lead':
    'Një anëtar ra në mospërmbushje më { $day }, dhe kolaterali e pjesa e tij në fond nuk e mbulojnë pretendimin. Janë përdorur { $amount } nga gjendja juaj në fondin e garancisë.',
  'loss-share': 'Pjesa juaj e humbjes',
  'loss-replaces': 'Zëvendëson pjesën e njoftuar më parë',
  'loss-balance-before': 'Gjendja juaj në fond para saj',
  'loss-default': 'Mospërmbushja',
  'loss-due-again':
    'Ajo që ju mungon tani nga pjesa në fond duhet paguar sërish. Një letër e veçantë jep shumën, afatin dhe mënyrën e pagesës.',
  'loss-leaver': 'Ju jeni larguar, prandaj nuk keni pse ta paguani sërish. Shuma zbritet nga gjendja që ju detyrohemi.',
  'loss-share-held': 'Gjendja juaj e mbulon ende pjesën në fond, prandaj nuk keni për të paguar asgjë.',
  'loss-margin-untouched': 'Kolaterali i llogarive tuaja nuk preket.',
  'loss-recoveries': "Çfarë rikuperohet më vonë u kthehet atyre që mbajtën humbjen. Në atë rast do t'ju shkruajmë.",
  'loss-withdrawn': 'Pjesa juaj prej { $amount } tërhiqet dhe është kthyer në gjendjen tuaj në fond.',
  'recovery-subject': 'Rikuperim nga një mospërmbushje: pjesa juaj është { $amount }',
  'recovery-lead':
    'Më { $received } morëm një pagesë për mospërmbushjen e datës { $day }. Pjesa juaj, { $amount }, është kthyer në gjendjen tuaj në fond.',
  'recovery-set-off': 'Kompensuar me atë që kishit ende për të derdhur',
  'recovery-repaid': "Për t'ju kthyer",
  'recovery-withdrawn': 'Rikuperimi i datës { $day } nuk qëndron më siç ishte regjistruar.',
  'recovery-withdrawn-loss': 'Pas të gjitha rikuperimeve, gjendja juaj në fond mban tani { $amount } të humbjes.',
  'recovery-withdrawn-debt': 'Tani detyroheni { $amount }.',
  'receipt-subject': 'Kemi marrë { $amount } për mospërmbushjen tuaj',
  'receipt-lead': 'Më { $received } morëm { $amount } për mospërmbushjen tuaj të datës { $day }.',
  'receipt-to-fund-share': 'Kthyer në gjendjen tuaj në fondin e garancisë',
  'measure-published':
    'Kur hyn në fuqi, njoftojmë të gjithë pjesëmarrësit e tregut dhe operatorët e sistemit (seksioni 4).',
  'measure-blocked-subject': 'Grupet tuaja balancuese janë bllokuar nga { $day }',
  'measure-blocked-lead': 'Grupet tuaja balancuese janë bllokuar nga { $day } (seksioni 4).',
  'measure-blocked-why':
    'Seksioni 4 lejon bllokimin kur kolaterali për pozicionet e hapura nuk është depozituar në kohë.',
  'measure-blocked-until':
    'Bllokimi hiqet sapo të përmbushni detyrimet për kolateral. Nëse ka një thirrje të hapur për marzh, ju lutemi përmbusheni menjëherë: letra e saj jep shumën dhe mënyrën e pagesës.',
  'measure-blocked-credits':
    'Derisa ta përmbushni thirrjen, mbajmë kreditimet tuaja nga shlyerjet dhe mund ta zgjidhim kontratën tuaj (seksioni 4).',
  'measure-lifted-subject': 'Nga { $day } grupet tuaja balancuese nuk janë më të bllokuara',
  'measure-lifted-lead': 'Nga { $day } grupet tuaja balancuese nuk janë më të bllokuara (seksioni 4).',
  'measure-terminated-subject': 'Kontrata juaj zgjidhet nga { $day }',
  'measure-terminated-lead': 'Kontrata juaj zgjidhet nga { $day } (seksioni 4).',
  'measure-terminated-groups':
    "Grupet tuaja balancuese çaktivizohen: ato me pika matjeje, pasi këto t'u caktohen grupeve të tjera (seksioni 5). Mund ta shpërndani një grup vetëm kur të gjithë anëtarët e tij u përkasin të tjerëve (seksioni 4).",
  'measure-terminated-invoices':
    'Duhet të vazhdoni të paguani faturat, përfshirë ato të shlyerjeve të ardhshme, dhe të përmbushni çdo thirrje për marzh. Nëse nuk paguani, mund të ekzekutojmë kolateralin tuaj (seksioni 6).',
  'measure-terminated-collateral':
    'Kolaterali juaj mbetet te ne derisa të shlyhet periudha juaj e fundit. Për grupet me pika matjeje, minimumi dhe shuma për shlyerjet e kaluara mbeten deri në shlyerjen përfundimtare (seksioni 5).',
  'measure-terminated-release':
    'Kolaterali lirohet vetëm me kërkesën tuaj, prandaj ju lutemi kërkojeni atëherë (seksioni 5).',
  'invoice-subject': 'Kujtesë pagese: { $amount } ({ $invoice })',
  'invoice-lead': 'Shuma prej { $amount } ({ $invoice }) duhej paguar më { $day } dhe nuk ka mbërritur.',
  'invoice-how':
    'Ju lutemi paguani siç thotë fatura. Mos përdorni referencën tuaj të kolateralit: paratë me të nuk paguajnë asnjë faturë.',
  'invoice-grace':
    'Keni një afat shtesë deri më { $due }. Nëse kalon pa u shfrytëzuar, jeni në mospërmbushje dhe AGCS mund të ekzekutojë kolateralin tuaj (seksioni 6).',
  'realised-subject': 'Mospërmbushje: ekzekutimi i kolateralit tuaj',
  'realised-lead':
    'Nuk keni paguar { $amount }, pavarësisht kujtesës së datës { $reminded } dhe afatit shtesë, dhe jeni në mospërmbushje që nga { $day }. Më { $realisedOn } u ekzekutuan { $realised } nga kolaterali juaj (seksioni 6).',
  'realised-left':
    'Ju mbeten për të paguar { $amount }, dhe shuma është e vonuar. Për aq sa e mbulojnë anëtarët e tjerë sipas përgjegjësisë solidare, pretendimi u kalon atyre (seksioni 7): ju e detyroheni ende.',
  'realised-top-up':
    'Ajo që u ekzekutua nuk llogaritet më si kolateral juaji. Seksioni 8 kërkon ta plotësoni deri në shumën e kërkuar deri më { $due }. Nëse keni mungesë, një thirrje për marzh jep shumën dhe çdo pjesë me afat më të hershëm.',
  'liable-subject': 'Përgjegjësi solidare: ju lutemi transferoni { $amount }',
  'liable-settled-subject': 'Përgjegjësi solidare: pjesa juaj është shlyer',
  'liable-lead':
    'Një përfaqësues grupi balancues ra në mospërmbushje më { $day }, dhe kolaterali i tij nuk e mbulon pretendimin.',
  'liable-transfer':
    'Sipas seksionit 7, ju lutemi transferoni pjesën tuaj në llogarinë e mbulimit të AGCS deri më { $due }.',
  'liable-settled': 'Pjesa juaj sipas seksionit 7 është shlyer dhe nuk keni për të paguar asgjë.',
  'liable-share': 'Pjesa juaj',
  'liable-still-to-pay': 'Ende për të paguar',
  'liable-paid-back': 'Kthyer nga rikuperimet',
  'liable-due': 'Afati',
  'liable-quote': 'Ju lutemi shënoni të gjithë referencën: { $id } na tregon për cilën mospërmbushje është.',
  'liable-if-unpaid':
    'Nëse nuk mbërrin brenda afatit, AGCS mund të ekzekutojë kolateralin tuaj bazë (seksioni 7), të cilin pastaj duhet ta plotësoni (seksioni 8).',
  'liable-proportion':
    'Pjesët janë në përpjesëtim me kolateralin bazë. Pretendimi ndaj debitorit ju kalon në shumën që kontribuoni, dhe çfarë paguan ai më vonë kthehet përpjesëtimisht (seksioni 7).',
  'liable-realised-subject': 'Janë ekzekutuar { $amount } nga kolaterali juaj',
  'liable-realised-lead':
    'Pjesa juaj për mospërmbushjen e datës { $day } nuk ishte transferuar plotësisht, prandaj më { $realisedOn } u ekzekutuan { $amount } nga kolaterali juaj (seksioni 7).',
  'liable-recovery-lead':
    'Më { $received } morëm një pagesë për mospërmbushjen e datës { $day }. Sipas seksionit 7 ajo u kthehet anëtarëve përgjegjës në përpjesëtim me pjesët e tyre. Nuk keni nevojë të bëni asgjë për të marrë pjesën tuaj.',
  'liable-set-off': 'Kompensuar me pjesën që nuk e kishit paguar ende',
  'liable-withdrawn': 'Pjesa juaj prej { $amount } tërhiqet dhe nuk keni për të paguar asgjë.',
  'liable-owed-back': "Ju detyrohemi { $amount } nga ato që transferuat dhe do t'jua kthejmë.",
  'liable-counts-again': 'Shuma prej { $amount } që u ekzekutua llogaritet sërish si kolateral juaji.',
  'liable-contribution-withdrawn': 'Kontributi i datës { $day } nuk qëndron më siç ishte regjistruar.',
  'liable-left-to-repay': "Mbeten { $amount } për t'ju kthyer.",
};
