export const guarantees = {
  'guarantee-pending-subject': 'E morëm kolateralin tuaj ({ $item })',
  'guarantee-pending-lead':
    'E morëm kolateralin tuaj ({ $item }) { $onAccount } dhe po e shqyrtojmë. Derisa t’ju shkruajmë se është pranuar, ai nuk llogaritet.',
  'guarantee-accepted-subject': 'Kolaterali juaj ({ $item }) është pranuar',
  'guarantee-accepted-lead': 'Kolaterali juaj ({ $item }) { $onAccount } është pranuar dhe llogaritet.',
  'guarantee-extended-subject': 'Zgjatja e kolateralit tuaj ({ $item }) është pranuar',
  'guarantee-extended-lead':
    'Kolaterali juaj ({ $item }) { $onAccount } është zgjatur dhe llogaritet. E mbajmë deri në ditën e re të skadimit.',
  'guarantee-amendment-pending-subject': 'Morëm kushte të reja për kolateralin tuaj ({ $item })',
  'guarantee-amendment-pending-lead':
    'Morëm një zgjatje ose rritje të kolateralit tuaj ({ $item }) { $onAccount } dhe po e shqyrtojmë. Derisa t’ju shkruajmë se është pranuar, zbatohen kushtet e mëposhtme.',
  'guarantee-amendment-refused-subject': 'Kushtet e reja të kolateralit tuaj ({ $item }) refuzohen',
  'guarantee-amendment-refused-lead':
    'E refuzojmë zgjatjen ose rritjen e kolateralit tuaj ({ $item }) { $onAccount }. Kushtet e mëposhtme mbeten në fuqi.',
  'guarantee-changed-subject': 'Kushte të reja të kolateralit tuaj ({ $item })',
  'guarantee-changed-lead':
    'Kemi regjistruar një shumë të re ose një ditë të re skadimi për kolateralin tuaj ({ $item }) { $onAccount }.',
  'guarantee-refused-subject': 'Kolaterali juaj ({ $item }) është refuzuar',
  'guarantee-refused-lead':
    'E refuzojmë kolateralin tuaj ({ $item }) { $onAccount }, prandaj ai nuk llogaritet. Nëse kjo sjell mungesë, një thirrje për marzh tregon sa duhet të depozitoni në formë tjetër dhe deri kur.',
  'guarantee-not-counting-subject': 'Kolaterali juaj ({ $item }) nuk llogaritet',
  'guarantee-not-counting-lead':
    'E mbajmë kolateralin tuaj ({ $item }) { $onAccount }, por nuk mund ta llogarisim. Pasqyra juaj jep arsyen. Nëse kjo sjell mungesë, një thirrje për marzh tregon shumën dhe afatin.',
  'guarantee-expired-subject': 'Kolaterali juaj ({ $item }) ka skaduar',
  'guarantee-expired-lead':
    'Kolaterali juaj ({ $item }) { $onAccount } ka skaduar. Mund ta tërhiqni nga data { $day }, pa kërkesë për lirim. Ju lutemi sillni një autorizim me shkrim për personin që e tërheq.',
  'guarantee-kept-lead':
    'Kolaterali juaj ({ $item }) { $onAccount } ka skaduar. E mbajmë për sa kohë keni diçka të papaguar ose të vonuar, ose banka nuk e ka paguar ende kërkesën tonë.',
  'guarantee-handed-back-subject': 'Kolaterali juaj ({ $item }) është kthyer',
  'guarantee-handed-back-lead':
    'Sipas të dhënave tona, kolaterali juaj ({ $item }) { $onAccount } u kthye më { $day }. Nuk e mbajmë më. Nëse nuk e keni marrë, ju lutemi na njoftoni menjëherë.',
  'guarantee-demanded-subject': 'Kemi kërkuar { $amount } nga kolaterali juaj ({ $item })',
  'guarantee-demanded-lead':
    'I kemi kërkuar bankës të paguajë { $amount } nga kolaterali juaj ({ $item }) { $onAccount }. Garancia mbetet e vlefshme për pjesën e mbetur.',
  'guarantee-paid-subject': 'Banka ka paguar { $amount } nga kolaterali juaj ({ $item })',
  'guarantee-paid-lead':
    'Banka tani ka paguar gjithsej { $amount } për kërkesën tonë mbi kolateralin tuaj ({ $item }) { $onAccount }.',
  'guarantee-for-default': 'Kjo shumë është llogaritur tashmë kundrejt mospërmbushjes. Ajo nuk është kolateral.',
  'guarantee-for-cash': 'Ajo që paguan banka bëhet kolaterali juaj në para, dhe garancia ulet me po aq.',
  'guarantee-taken-over':
    '{ $amount } nga kjo kërkesë janë llogaritur tashmë për mospërmbushjen dhe nuk janë kolateral. Pjesa e mbetur bëhet kolaterali juaj në para.',
  'guarantee-demand-withdrawn-subject': 'Kërkesa jonë mbi kolateralin tuaj ({ $item }) është tërhequr',
  'guarantee-demand-withdrawn-lead':
    'Kërkesa jonë mbi kolateralin tuaj ({ $item }) nuk është më në të dhënat tona dhe është tërhequr.',
  'guarantee-label-value': 'Llogaritet për',
  'guarantee-label-expiry': 'Skadon më',
  'guarantee-label-last-day': 'Dita e fundit që llogaritet',
  'dues-subject': 'Ju lutemi paguani { $amount } në fondin e garancisë deri më { $due }',
  'dues-changed-subject': 'Tani i detyroheni { $amount } fondit të garancisë',
  'dues-reminder-subject': 'Kujtesë: { $amount } duhen paguar në fondin e garancisë deri më { $due }',
  'dues-overdue-subject': 'E vonuar: { $amount } për fondin e garancisë',
  'dues-met-subject': 'Nuk i detyroheni më asgjë fondit të garancisë',
  'dues-lead': 'Keni { $held } në fondin e garancisë dhe pjesa juaj është { $share }. Ju lutemi paguani { $amount }.',
  'dues-overdue-lead':
    '{ $amount } duheshin paguar në fondin e garancisë deri më { $due } dhe nuk kanë mbërritur. Ju lutemi paguani tani. Deri atëherë nuk merrni lirim as rimbursim.',
  'dues-received': 'Kemi marrë { $amount }. Faleminderit.',
  'dues-returned': 'Banka ka kthyer mbrapsht një pagesë prej { $amount }, prandaj ajo duhet paguar si më parë.',
  'dues-lost': '{ $amount } nga gjendja juaj janë përdorur për një humbje dhe duhen paguar sërish.',
  'dues-lowered': 'Gjendja juaj është { $amount } më e ulët se në llogaritjen tonë të fundit.',
  'dues-met-lead': 'Nuk i detyroheni më asgjë fondit të garancisë. Kërkesat tona të mëparshme janë mbyllur.',
  'dues-label-by': 'Deri më { $due }',
  'dues-reference':
    'Kjo referencë është vetëm për fondin. Paratë me këtë referencë nuk mbulojnë një thirrje për marzh.',
  'join-subject': 'Mirë se vini: referencat tuaja të pagesës',
  'join-lead':
    'Mirë se vini. Jeni regjistruar si { $member }. Çdo pagesë për ne duhet të mbajë referencën e qëllimit të saj. Referencat nuk ndryshojnë kurrë, prandaj mund t’i ruani në modelet tuaja bankare.',
  'join-may-start': 'Mund të filloni.',
  'join-fund-first':
    'Mund të filloni sapo të kemi kontributin tuaj të parë në fondin e garancisë. Mungojnë { $amount }.',
  'join-collateral-first': 'Mund të filloni sapo të kemi kolateralin që ju kërkohet.',
  'join-label-purpose': 'Qëllimi',
  'join-for-margin': 'Kolateral për { $holder }',
  'join-for-pool': 'Kolateral për kontrata dypalëshe në { $holder }',
  'join-for-fund': 'Pjesa juaj në fondin e garancisë',
  'join-for-loss': 'Pjesa juaj në mospërmbushjen e një anëtari tjetër',
  'join-admitted-subject': 'Mund të filloni',
  'join-admitted-lead': 'Tani kemi atë që duhej të siguronit më parë, prandaj mund të filloni.',
  'exit-subject': 'Largimi juaj nga data { $day }',
  'exit-returning-subject': 'Largimi juaj nga data { $day }: çfarë ju kthehet',
  'exit-left-subject': 'Largimi juaj ka përfunduar',
  'exit-withdrawn-subject': 'Largimi juaj nga data { $day } është tërhequr',
  'exit-owing':
    'E kemi regjistruar largimin tuaj nga data { $day }. Ajo që mbajmë prej jush mbetet te ne derisa të mos keni asnjë detyrim dhe kërkesa juaj të bjerë në zero. Atëherë do t’ju shkruajmë sërish. Çdo thirrje për marzh mbetet për t’u paguar si më parë.',
  'exit-returning':
    'E kemi regjistruar largimin tuaj nga data { $day } dhe nuk keni asnjë detyrim. Sa renditet më poshtë ju kthehet. Mbetet në pasqyrën tuaj derisa të jetë kthyer.',
  'exit-fund':
    'Nuk do të keni pjesë të mëvonshme në fondin e garancisë. Deri në caktimin e ardhshëm, gjendja juaj mbetet në fond dhe mund të përdoret për një humbje.',
  'exit-left': 'Largimi juaj nga data { $day } ka përfunduar. Nuk keni asnjë detyrim dhe nuk mbajmë asgjë tuajën.',
  'exit-withdrawn': 'Largimi juaj nuk është më në të dhënat tona. Mbeteni anëtar dhe kolaterali juaj mbetet te ne.',
  'exit-label-item': 'Zëri',
  'exit-label-return': 'Kthimi',
  'exit-fund-balance': 'gjendja në fondin e garancisë',
  'exit-on-request': 'me kërkesën tuaj',
  'exit-later': 'sapo të mos keni asnjë detyrim',
  'papers-title': 'Formularë',
  'papers-none': 'Shtëpia e klerimit nuk ka vendosur formularë këtu. Ju lutemi kërkojini atë që ju duhet.',
  'papers-lead': 'Zgjidhni një formular dhe merreni si dokument Word me të dhënat tuaja. Ajo që lini bosh mbetet bosh.',
  'papers-form': 'Formulari',
  'papers-guarantee-held': 'Garancia që mbajmë',
  'papers-until': 'Dita e re e skadimit',
  'papers-get': 'Merr formularin',
  'papers-refused': 'Ju lutemi zgjidhni një formular dhe kontrolloni shumën dhe ditën.',
  'papers-guarantee': 'Garanci bankare',
  'papers-extension': 'Zgjatja e një garancie',
  'papers-allocation': 'Caktimi i një garancie në një llogari',
  'papers-cash-allocation': 'Caktimi i parave në një llogari',
  'papers-unpledging': 'Lirimi i një garancie para skadimit',
  'papers-authorisation': 'Autorizim për tërheqjen e një garancie',
  'papers-pledge': 'Peng mbi paratë',
  'papers-gas-pledge': 'Peng mbi gazin e depozituar',
  'papers-assignment': 'Kalimi i një kredie',
};
