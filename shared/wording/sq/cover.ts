export const cover = {
  'increase-subject': 'Rritje e jashtëzakonshme e marzhit nga data { $from }',
  'increase-lead':
    'E kemi rritur kërkesën tuaj për marzh nga data { $from }, si masë të jashtëzakonshme sipas rregullores ({ $article }).',
  'increase-label': 'Rritja',
  'increase-percent': '{ $percent }% e marzhit',
  'increase-in-force': 'Në fuqi',
  'increase-until': 'nga { $from } deri më { $until }',
  'increase-open-ended': 'nga { $from } deri në një njoftim tjetër',
  'increase-due': 'Afati për mbulim',
  'increase-usual-deadline': 'Afati i zakonshëm i një thirrjeje për marzh',
  'increase-no-reason': 'Nuk është dhënë',
  'increase-on-day': 'Rritja më { $day } (EUR)',
  'increase-next':
    'Nëse kolaterali juaj e mbulon, nuk duhet të bëni asgjë. Nëse jo, një thirrje për marzh ju tregon sa duhet të depozitoni, deri kur dhe si.',
};
