export const parameters = {
  'parameter-change-subject': 'Ndryshim i parametrave nga data { $day }',
  'parameter-change': 'Po ndryshojmë parametrat që zbatohen për ju:',
  'parameter-correction-subject': 'Ndryshim i korrigjuar i parametrave nga data { $day }',
  'parameter-correction': 'Korrigjojmë një ndryshim të planifikuar të parametrave:',
  'parameter-withdrawal-subject': 'Ndryshimi i parametrave për datën { $day } tërhiqet',
  'parameter-withdrawal': 'Tërheqim një ndryshim të planifikuar të parametrave:',
  'parameter-will-change': '{ $parameter } { $onAccount }: { $value } nga data { $day }, në vend të { $was }.',
  'parameter-has-changed': '{ $parameter } { $onAccount }: { $value } që nga data { $day }, në vend të { $was }.',
  'parameter-withdrawn': '{ $parameter } { $onAccount }: ndryshimi në { $value } më { $day } nuk do të ndodhë.',
  'parameter-corrects': 'Ishte planifikuar { $value }.',
  'parameter-due': 'Afati për shumën që kjo i shton një thirrjeje për marzh: { $due }.',
  'parameter-reason': 'Arsyeja: { $reason }',
  'parameter-not-set': 'pa vlerë',
  'parameter-yes': 'po',
  'parameter-no': 'jo',
  'parameter-more': 'Ndryshime të tjera që nuk janë listuar këtu: { $count }. Mund të na i kërkoni.',
  'parameter-effect': 'Çfarë do të thotë për ju',
  'parameter-effect-basis':
    'Këto shifra, në { $currency }, mbështeten në pozicionet dhe kolateralin tuaj të datës { $date } dhe do të ndryshojnë bashkë me to.',
  'parameter-effect-ahead':
    'Për një ditë të ardhshme supozojmë se veprimtaria juaj vazhdon si tani. Zbresim kolateralin që nuk do të llogaritet më dhe lirimet që kemi miratuar.',
  'parameter-from': 'Nga',
  'parameter-required-before': 'Kërkesa pa ndryshimin',
  'parameter-required-after': 'Kërkesa me ndryshimin',
  'parameter-no-effect':
    'Me pozicionet dhe kolateralin tuaj të datës { $date }, kjo nuk ndryshon as kërkesën për marzh, as vlerën e kolateralit tuaj.',
  'parameter-later-days': 'Nuk e kemi llogaritur efektin e ndryshimeve të mëvonshme.',
  'parameter-short':
    "Sipas këtyre shifrave, më { $day } do t'ju mungonin { $amount } { $onAccount }. Për të shmangur një thirrje për marzh, shtoni kolateral para asaj dite. Referenca e pagesës është { $reference }.",
  'parameter-no-call':
    'Kjo letër nuk është thirrje për marzh. Nëse ka diçka për të paguar, merrni një thirrje me letër të veçantë.',
  'parameter-behind-call': '{ $amount } nga kjo thirrje vijnë nga një ndryshim i parametrave:',
};
