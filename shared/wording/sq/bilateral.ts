export const bilateral = {
  'order-refused-subject':
    '{ $count -> [one] { $count } urdhër dypalësh u refuzua *[other] { $count } urdhra dypalësh u refuzuan } në llogarinë { $account }',
  'order-deactivated-subject':
    '{ $count -> [one] { $count } urdhër dypalësh u çaktivizua *[other] { $count } urdhra dypalësh u çaktivizuan } në llogarinë { $account }',
  'order-corrected-subject':
    '{ $count -> [one] { $count } urdhër dypalësh u korrigjua *[other] { $count } urdhra dypalësh u korrigjuan } në llogarinë { $account }',
  'order-refused':
    'Më { $day } refuzuam { $count -> [one] { $count } urdhër dypalësh *[other] { $count } urdhra dypalësh } të llogarisë { $account }, sepse kolaterali i lirë për kontratat dypalëshe nuk mjaftonte (Udhëzimi nr. 4, nenet 11 dhe 13).',
  'order-deactivated':
    'Më { $day } çaktivizuam { $count -> [one] { $count } urdhër dypalësh *[other] { $count } urdhra dypalësh } të llogarisë { $account }, sepse kolaterali i lirë për kontratat dypalëshe nuk mjaftonte më (Udhëzimi nr. 4, nenet 11 dhe 13).',
  'order-corrected':
    'Kemi korrigjuar të dhënat tona për { $count -> [one] { $count } urdhër dypalësh *[other] { $count } urdhra dypalësh } të llogarisë { $account }, dhe bashkë me to kolateralin e bllokuar. Ju lutemi krahasojini me tuajat. Nëse duhet më shumë kolateral, do të merrni një thirrje për marzh.',
  'order-label': 'Urdhri',
  'order-label-required': 'E kërkuar, { $currency }',
  'order-label-collateral': 'Kolaterali, { $currency }',
  'order-label-blocked': 'E bllokuar për transaksione, { $currency }',
  'order-label-lacking': 'Mungesa, { $currency }',
  'order-label-was': 'Më parë',
  'order-label-is': 'Tani',
  'order-first-listed': 'Janë listuar { $count } të parët.',
  'order-is-active': 'aktiv',
  'order-is-accepted': 'i pranuar',
  'order-is-concluded': 'i ekzekutuar',
  'order-is-refused': 'i refuzuar',
  'order-is-deactivated': 'i çaktivizuar',
  'order-is-cancelled': 'i anuluar',
  'order-is-released': 'i liruar',
  'order-is-withdrawn': 'i tërhequr',
  'order-why-gone': 'Paraqitja e tij nuk figuron më në regjistrimet tona',
  'order-why-corrected': 'Të dhënat e paraqitjes së tij u korrigjuan',
  'order-why-price': 'U korrigjua një çmim ose normë e llogaritjes së tij',
  'order-why-undone': 'Nuk figuron më si { $done } më { $day }',
  'order-why-back': 'Figuron sërish si { $done } më { $day }.',
  'order-add-collateral':
    'Për të tregtuar, ju lutemi shtoni kolateral për kontratat dypalëshe dhe paraqiteni sërish çdo urdhër. Kolaterali i tregut spot nuk i mbulon urdhrat dypalësh, prandaj paguani me referencën më poshtë.',
  'bilateral-call':
    'Transaksionet tuaja dypalëshe kërkojnë { $required }, ndërsa kolaterali juaj për kontratat dypalëshe është { $held }. Vetëm ky lloj kolaterali e përmbush këtë thirrje, dhe asnjë urdhër nuk pranohet derisa ajo të përmbushet.',
  'bilateral-lapse-subject':
    'Garancia bankare { $id } për kontratat dypalëshe nuk llogaritet më pas datës { $lastDay }',
  'bilateral-lapse':
    'Garancia bankare { $id }, me vlerë { $amount }, për kontratat dypalëshe të llogarisë { $account }, llogaritet për herë të fundit më { $lastDay }. Pas kësaj, urdhrat aktivë që nuk mbulohen nga kolaterali i mbetur do të çaktivizohen. Deri në atë ditë, ju lutemi zgjateni ose zëvendësojeni me një garanci tjetër ose me mjete monetare.',
};
