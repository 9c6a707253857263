import type { Procedure, Wording } from '../../../clearing/defaults/rules.ts';
import { raised } from '../../../clearing/defaults/vault.ts';
import { stillOwing } from '../../../clearing/defaults/waterfall.ts';
import { fields, working } from '../../../core/document.ts';
import { formatMoney } from '../../../core/money.ts';
import { say } from '../../../wording/draft.ts';
import { vaultOf } from '../collateral/vault.ts';
import { P } from '../parameters.ts';
import type { View } from '../view.ts';
import { explainLoss, explainShare } from './explanations.ts';
import { filing, groundsOf } from './grounds.ts';
import { liableFor } from './liable.ts';
import { corrected, declared, enforced, recovered, request } from './notices.ts';
import { contributionsDue, realise } from './realisation.ts';
import { entryWithdrawn, shareWithdrawn } from './withdrawal.ts';

const wordingOf = (view: View): Wording => ({
  ...{ share: request, shareWithdrawn, entryWithdrawn, recovered, explainLoss, explainShare },
  declared: (waterfall) => declared(view, waterfall),
  enforced: (row, member, taken) => enforced(view, row, member, taken),
  notYours: (row) => corrected(row, row.member, say('default-not-yours')),
  shareExhibit: (waterfall, part) => ({
    title: `Your share of the default of ${waterfall.row.defaulted_on}`,
    member: part.member,
    blocks: [
      fields(
        ['Transferred', formatMoney(part.transferred)],
        ['Realised from your collateral', formatMoney(raised(part.draws))],
        ['Set off against recoveries', formatMoney(part.setOff)],
        ['Still to pay', formatMoney(stillOwing(part))],
        ['Paid back from recoveries', formatMoney(part.repaid)],
      ),
      working(explainShare(waterfall, part)),
    ],
  }),
});

/** Sections 6 and 7: after the defaulter's collateral there is one layer, the other members, who transfer their shares. */
export const procedureOf = (view: View): Procedure => ({
  ...filing,
  context: view,
  layers: ['members'],
  grounds: groundsOf(view),
  wording: wordingOf(view),
  newsDays: view.parameters.integer(P.contributionBankingDays).value,
  warn: (text) => view.found.warn(text),
  realise: (order, other) => realise(view, vaultOf(view, other), order),
  bearers: (row, all, filed) => liableFor(view, row, all, filed),
  sharesDue: (row, askedOn) => contributionsDue(view, row, askedOn),
});
