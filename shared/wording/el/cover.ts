export const cover = {
  'increase-subject': 'Έκτακτη προσαύξηση περιθωρίου από { $from }',
  'increase-lead':
    'Αυξήσαμε το απαιτούμενο περιθώριο ασφάλισής σας από { $from }, ως έκτακτο μέτρο βάσει του κανονισμού ({ $article }).',
  'increase-label': 'Προσαύξηση',
  'increase-percent': '{ $percent }% του περιθωρίου',
  'increase-in-force': 'Ισχύς',
  'increase-until': 'από { $from } έως { $until }',
  'increase-open-ended': 'από { $from } μέχρι νεωτέρας',
  'increase-due': 'Προθεσμία κάλυψης',
  'increase-usual-deadline': 'Η συνήθης προθεσμία της κλήσης περιθωρίου',
  'increase-no-reason': 'Δεν αναφέρεται',
  'increase-on-day': 'Προσαύξηση στις { $day } (EUR)',
  'increase-next':
    'Αν οι ασφάλειές σας την καλύπτουν, δεν χρειάζεται καμία ενέργεια. Αν όχι, η κλήση περιθωρίου θα αναφέρει πόσα πρέπει να καταθέσετε, έως πότε και πώς.',
};
