export const parameters = {
  'parameter-change-subject': 'Αλλαγή παραμέτρων από { $day }',
  'parameter-change': 'Αλλάζουμε τις παραμέτρους που σας αφορούν:',
  'parameter-correction-subject': 'Διόρθωση της αλλαγής παραμέτρων από { $day }',
  'parameter-correction': 'Διορθώνουμε μια προγραμματισμένη αλλαγή παραμέτρων:',
  'parameter-withdrawal-subject': 'Η αλλαγή παραμέτρων της { $day } ανακαλείται',
  'parameter-withdrawal': 'Ανακαλούμε μια προγραμματισμένη αλλαγή παραμέτρων:',
  'parameter-will-change': '{ $parameter } { $onAccount }: { $value } από { $day }, αντί για { $was }.',
  'parameter-has-changed': '{ $parameter } { $onAccount }: ισχύει ήδη { $value } από { $day }, αντί για { $was }.',
  'parameter-withdrawn': '{ $parameter } { $onAccount }: η αλλαγή σε { $value } στις { $day } δεν θα γίνει.',
  'parameter-corrects': 'Είχε προγραμματιστεί { $value }.',
  'parameter-due': 'Προθεσμία για ό,τι προσθέτει αυτό σε κλήση περιθωρίου: { $due }.',
  'parameter-reason': 'Αιτία: { $reason }',
  'parameter-not-set': 'χωρίς τιμή',
  'parameter-yes': 'ναι',
  'parameter-no': 'όχι',
  'parameter-more': 'Επιπλέον αλλαγές που δεν αναφέρονται εδώ: { $count }. Μπορείτε να μας τις ζητήσετε.',
  'parameter-effect': 'Τι σημαίνει για εσάς',
  'parameter-effect-basis':
    'Τα ποσά, σε { $currency }, βασίζονται στις θέσεις και τις ασφάλειές σας της { $date } και θα μεταβάλλονται μαζί τους.',
  'parameter-effect-ahead':
    'Για μελλοντική ημέρα υποθέτουμε ότι η δραστηριότητά σας συνεχίζεται όπως τώρα. Αφαιρούμε τις ασφάλειες που δεν θα προσμετρώνται πλέον και τις αποδεσμεύσεις που έχουμε εγκρίνει.',
  'parameter-from': 'Από',
  'parameter-required-before': 'Απαίτηση χωρίς την αλλαγή',
  'parameter-required-after': 'Απαίτηση με την αλλαγή',
  'parameter-no-effect':
    'Με τις θέσεις και τις ασφάλειές σας της { $date }, δεν μεταβάλλεται ούτε η απαίτηση ασφαλειών ούτε η αξία των ασφαλειών σας.',
  'parameter-later-days': 'Δεν έχουμε υπολογίσει την επίδραση των μεταγενέστερων αλλαγών.',
  'parameter-short':
    'Με τα στοιχεία αυτά, στις { $day } θα έχετε έλλειμμα { $amount } { $onAccount }. Για να αποφύγετε κλήση περιθωρίου, προσθέστε ασφάλειες πριν από εκείνη την ημέρα. Ο κωδικός πληρωμής είναι { $reference }.',
  'parameter-no-call':
    'Η παρούσα δεν αποτελεί κλήση περιθωρίου. Αν οφείλεται κάτι, θα λάβετε κλήση περιθωρίου με χωριστή επιστολή.',
  'parameter-behind-call': 'Από την κλήση αυτή, ποσό { $amount } οφείλεται σε αλλαγή παραμέτρων:',
};
