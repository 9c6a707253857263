export const cover = {
  'increase-subject': 'Извънредно увеличение на маржина от { $from }',
  'increase-lead':
    'Увеличихме изискуемия от Вас маржин от { $from } като извънредна мярка съгласно правилата ({ $article }).',
  'increase-label': 'Увеличение',
  'increase-percent': '{ $percent }% от маржина',
  'increase-in-force': 'В сила',
  'increase-until': 'от { $from } до { $until }',
  'increase-open-ended': 'от { $from } до второ нареждане',
  'increase-due': 'Срок за покриване',
  'increase-usual-deadline': 'Обичайният срок на искане за обезпечение',
  'increase-no-reason': 'Не е посочена',
  'increase-on-day': 'Увеличение към { $day } (EUR)',
  'increase-next':
    'Ако обезпечението Ви го покрива, не е нужно да правите нищо. Ако не, в искане за обезпечение ще посочим колко, до кога и как да внесете.',
};
