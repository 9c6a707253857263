export const escalation = {
  'grace-reminder-subject': 'Kujtesë: ka kaluar afati për kolateralin prej { $amount }',
  'grace-reminder':
    'Kjo është kujtesë sipas seksionit 4: shuma { $amount } kishte afat { $due }. Keni një afat shtesë, që mbaron { $graceEnds }. Nëse nuk e depozitoni deri atëherë, AGCS mund ta zgjidhë kontratën tuaj.',
  'grace-ended-subject': 'Afati shtesë për thirrjen për marzh ka mbaruar',
  'grace-ended':
    'Afati shtesë pas kujtesës së datës { $remindedOn } mbaroi ({ $graceEnds }) dhe shuma { $amount } është ende e papaguar.',
  'grace-please-post':
    'AGCS tani mund ta zgjidhë kontratën tuaj (seksioni 4). Ju lutemi depozitoni menjëherë të gjithë shumën e vonuar të thirrjes për marzh { $call }:',
  'grace-after-termination':
    'Pas zgjidhjes së kontratës, grupet tuaja balancuese çaktivizohen dhe kolaterali juaj mbetet te ne deri në shlyerjen e tyre (seksioni 5).',
  'cash-part-alternatives':
    'Pjesa në mjete monetare mund të mbulohet edhe me garanci bankare ose me depozitë të lënë peng (seksioni 3.1).',
  'positions-subject': 'Pozicionet tuaja të hapura e kalojnë kolateralin me { $amount }',
  'positions-lead': 'Pozicionet tuaja të hapura e kalojnë kolateralin tuaj. Ju lutemi depozitoni:',
  'positions-within-call': 'Kjo shumë është pjesë e thirrjes suaj të vonuar për marzh dhe nuk i shtohet asaj.',
  'positions-no-grace':
    "Për pozicionet e hapura nuk ka afat shtesë. Nëse { $amount } nuk depozitohen brenda afatit { $due }, nga fundi i asaj dite AGCS mund t'i bllokojë grupet tuaja balancuese ose ta zgjidhë kontratën tuaj (seksioni 4).",
  'positions-missed':
    "Pozicionet tuaja të hapura nuk u mbuluan brenda afatit { $due }. AGCS tani mund t'i bllokojë grupet tuaja balancuese ose ta zgjidhë kontratën tuaj (seksioni 4).",
  'credits-label': 'Nota e kreditit',
  'credits-withheld-subject': 'Mbahen kreditime prej { $amount }',
  'credits-withheld':
    'Kreditimet prej { $amount } mbahen, sepse thirrja për marzh { $call } është e hapur (seksioni 4).',
  'credits-withheld-next':
    'Këto janë shuma që ju detyrohemi nga shlyerjet. Ato nuk zbriten nga thirrja dhe paguhen pasi ta keni përmbushur atë.',
  'credits-freed-subject': 'Kreditimet prej { $amount } nuk mbahen më',
  'credits-freed':
    'Kreditimet prej { $amount } nuk mbahen më, sepse thirrja për marzh { $call } është mbyllur (seksioni 4).',
  'credits-freed-next': "Do t'jua paguajmë. Nuk duhet të bëni asgjë.",
  'stopgap-due-subject': 'Ju lutemi zëvendësoni mjetet monetare të thirrjes për marzh deri më { $day }',
  'stopgap-due':
    'Depozita juaj { $id } prej { $amount } në llogarinë e thirrjeve për marzh duhet të zëvendësohet me një lloj tjetër kolaterali deri më { $day } (seksioni 3.6(d)).',
  'stopgap-due-please':
    'Mjetet monetare në këtë llogari pranohen vetëm përkohësisht. Ju lutemi depozitoni deri atëherë një garanci bankare, një peng ose kolateral tjetër të pranueshëm.',
  'stopgap-overdue-subject': 'Ka kaluar afati për zëvendësimin e mjeteve monetare të thirrjes për marzh',
  'stopgap-overdue':
    'Depozita juaj { $id } prej { $amount } në llogarinë e thirrjeve për marzh duhej të zëvendësohej me një lloj tjetër kolaterali deri më { $day } (seksioni 3.6(d)).',
  'stopgap-overdue-please':
    'Mjetet monetare në këtë llogari pranohen vetëm përkohësisht. Ju lutemi depozitoni menjëherë një garanci bankare, një peng ose kolateral tjetër të pranueshëm.',
  'stopgap-counts':
    "Mjetet monetare vazhdojnë të llogariten si kolateral dhe kthehen pasi t'i mbulojë kolaterali tjetër.",
  'stopgap-counts-no-more':
    "Mjetet monetare nuk llogariten më si kolateral dhe kthehen pasi t'i mbulojë kolaterali tjetër.",
  'credits-first-clearing': 'klerimi i parë për { $month } { $id }',
  'credits-final-clearing': 'klerimi përfundimtar për { $month } { $id }',
};
