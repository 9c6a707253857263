export const warnings = {
  'usage-subject': 'Përdorimi i kolateralit { $onAccount } ka kaluar { $threshold }%',
  'usage-lead':
    'Kërkesa { $onAccount } tani zë { $percent }% të kolateralit tuaj. Nuk keni asgjë për të paguar, por një rritje e mëtejshme mund të sjellë një thirrje për marzh.',
  'lapse-subject': 'Kolaterali juaj ({ $item }) { $onAccount } nuk llogaritet më pas datës { $lastDay }',
  'lapse-lead': 'Kolaterali juaj ({ $item }) { $onAccount } llogaritet deri më { $lastDay }, përfshirë këtë ditë.',
  'lapse-enough': 'Me kërkesën e sotme, kolaterali juaj tjetër mjafton, prandaj nuk duhet të bëni asgjë.',
  'lapse-short':
    "Me kërkesën e sotme, atëherë do t'ju mungonin { $shortfall }. Deri në atë ditë, ju lutemi zgjateni, zëvendësojeni ose paguani këtë shumë. Përndryshe do të pasojë një thirrje për marzh.",
  'lapse-value': 'Vlera e llogaritur sot',
  'lapse-last-day': 'Dita e fundit kur llogaritet',
  'lapse-required': 'Kërkesa e sotme',
  'lapse-collateral': 'Kolaterali sot, sipas vlerësimit',
  'daily-subject': 'Pasqyra për datën { $day }',
  'daily-lead':
    'Bashkëlidhur është pasqyra juaj për datën { $day }, siç e keni kërkuar. Shumat janë në { $currency }. Nëse ka diçka për të paguar, merrni një thirrje për marzh me letër të veçantë.',
};
