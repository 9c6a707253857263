export const parameters = {
  'parameter-change-subject': 'Промяна на параметри от { $day }',
  'parameter-change': 'Променяме параметрите, които се прилагат за Вас:',
  'parameter-correction-subject': 'Коригирана промяна на параметри от { $day }',
  'parameter-correction': 'Коригираме планирана промяна на параметри:',
  'parameter-withdrawal-subject': 'Промяната на параметри за { $day } се оттегля',
  'parameter-withdrawal': 'Оттегляме планирана промяна на параметри:',
  'parameter-will-change': '{ $parameter } { $onAccount }: { $value } от { $day } вместо { $was }.',
  'parameter-has-changed': '{ $parameter } { $onAccount }: вече е { $value } от { $day } вместо { $was }.',
  'parameter-withdrawn':
    '{ $parameter } { $onAccount }: промяната към стойност { $value } от { $day } няма да се състои.',
  'parameter-corrects': 'Планираната стойност беше { $value }.',
  'parameter-due': 'Срок за сумата, с която това увеличава искане за обезпечение: { $due }.',
  'parameter-reason': 'Причина: { $reason }',
  'parameter-not-set': 'без стойност',
  'parameter-yes': 'да',
  'parameter-no': 'не',
  'parameter-more': 'Други промени, които не са посочени тук: { $count }. Можете да ги получите от нас.',
  'parameter-effect': 'Какво означава това за Вас',
  'parameter-effect-basis':
    'Стойностите, в { $currency }, се основават на позициите и обезпечението Ви към { $date } и ще се променят заедно с тях.',
  'parameter-effect-ahead':
    'За бъдещ ден приемаме, че дейността Ви продължава както досега. Приспадаме обезпечението, което вече няма да се признава, и одобрените освобождавания.',
  'parameter-from': 'От',
  'parameter-required-before': 'Изискуемо без промяната',
  'parameter-required-after': 'Изискуемо с промяната',
  'parameter-no-effect':
    'При позициите и обезпечението Ви към { $date } това не променя нито изискуемия маржин, нито оценката на обезпечението Ви.',
  'parameter-later-days': 'Не сме изчислили ефекта от по-късните промени.',
  'parameter-short':
    'По тези данни на { $day } бихте имали недостиг от { $amount } { $onAccount }. За да избегнете искане за обезпечение, внесете още обезпечение преди тази дата. Основанието за плащане е { $reference }.',
  'parameter-no-call': 'Това писмо не е искане за обезпечение. Ако дължите нещо, ще получите искане в отделно писмо.',
  'parameter-behind-call': '{ $amount } от това искане се дължат на промяна на параметри:',
};
