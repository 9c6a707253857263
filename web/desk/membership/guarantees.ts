import { Hono } from 'hono';
import type { DayResult } from '../../../shared/clearing/day-result.ts';
import { type BankDemand, STAGE_WORDS } from '../../../shared/clearing/guarantees/demand.ts';
import { forms, PLACEHOLDERS } from '../../../shared/clearing/guarantees/forms.ts';
import type { PublishedGuarantee } from '../../../shared/clearing/guarantees/register.ts';
import { holderOf } from '../../../shared/clearing/members/holder.ts';
import { membershipOf } from '../../../shared/clearing/members/sections.ts';
import { sortBy } from '../../../shared/core/collections.ts';
import { safeName } from '../../../shared/core/digest.ts';
import { heading, numeric, paragraph, table } from '../../../shared/core/document.ts';
import { decimal, formatMoney, grouped, money } from '../../../shared/core/money.ts';
import { demandPdf } from '../../../shared/desk/demand-letter.ts';
import { suppliedForms } from '../../../shared/desk/forms/supplied.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { refuse } from '../../access/identify.ts';
import { type Piece, pathOf, show } from '../../pages/page.ts';
import { buttonLink, drawn, facts, folded, notice, paged, tag } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { deskPath, link, markedMember, memberLink } from '../links.ts';
import { demandForm, guaranteeForm } from './guarantee-forms.ts';
import { entryPath, ifIncomplete, latestResult, owedBackList, pageFor } from './standing.ts';

/** Those that need a person come first. */
const STAGES: Readonly<Record<PublishedGuarantee['stage'], Parameters<typeof tag>>> = {
  'at-risk': ['At risk', 'bad'],
  demanded: ['Demanded', 'warn'],
  pending: ['Awaits its check', 'warn'],
  expired: ['Expired', 'warn'],
  'not-counting': ['Does not count', 'warn'],
  refused: ['Refused', 'plain'],
  accepted: ['Accepted', 'ok'],
  'used-up': ['Used up', 'plain'],
};

export const guaranteePath = (
  market: Request['var']['market'],
  one: Pick<BankDemand, 'guarantee' | 'member' | 'account'>,
): string => deskPath(market, 'guarantees', { id: one.guarantee, holder: holderOf(one) });

async function demandCard(c: Request, demand: BankDemand) {
  const { market } = c.var;
  const { id, guarantee, amount, paid, stage, formalities } = demand;
  const step = demand.demandedOn ? 'paid' : 'make';
  const given = {
    guarantee,
    holder: holderOf(demand),
    step,
    amount: step === 'make' ? amount : money(decimal(amount).minus(paid)),
  };
  return html`
    <section class="task">
      <h3>${formatMoney(amount)} under ${guarantee} ${tag(STAGE_WORDS[stage], stage === 'paid' ? 'ok' : stage === 'made' ? 'warn' : 'bad')}</h3>
      ${facts(
        ['Member', memberLink(market, demand.member)],
        ['Bank', demand.issuer ?? ''],
        ['For', demand.default ? `The default ${demand.default}` : "The holder's cash collateral"],
        ['Must reach the bank by', demand.demandBy ?? ''],
        ['Reached it on', demand.demandedOn ?? ''],
        ['The bank must pay by', demand.bankDueOn ?? `${demand.bankDays} working days after that`],
        ['Paid', !decimal(paid).isZero() && formatMoney(paid)],
      )}
      ${
        stage !== 'paid' && [
          formalities && html`<p>${formalities}</p>`,
          html`<p>${link(deskPath(market, 'guarantees/letter', { id }), 'The letter to the bank (PDF)')}</p>`,
          await demandForm.draw(c, given),
        ]
      }
    </section>`;
}

const demandCards = async (c: Request, demands: readonly BankDemand[]): Promise<Piece> =>
  demands.length > 0 && [heading('Demands'), await Promise.all(demands.map((one) => demandCard(c, one)))];

function register(c: Request, result: DayResult | undefined, all: readonly PublishedGuarantee[]): Piece {
  const { market } = c.var;
  const order = Object.keys(STAGES);
  const rows = sortBy(
    all,
    ({ stage }) => order.indexOf(stage),
    ({ expiresOn }) => expiresOn ?? '',
  );
  const { shown, pager } = paged(c, rows);
  const whole = table(
    ['Guarantee', 'Member', 'Account', 'Bank', numeric('Amount'), numeric('Counts for'), 'Expires', 'Stage'],
    rows.map((one) => [
      one.guarantee,
      one.member,
      one.account ?? '',
      one.issuer ?? '',
      one.amount,
      one.value,
      one.expiresOn ?? '',
      STAGES[one.stage][0],
    ]),
  );
  const cells = shown.map((one) => [
    ...[
      link(guaranteePath(market, one), one.guarantee),
      markedMember(market, result, one),
      one.account ?? '',
      one.issuer ?? '',
    ],
    ...[grouped(one.amount), grouped(one.value), one.expiresOn ?? '', tag(...STAGES[one.stage])],
  ]);
  return [heading('Held'), rows.length > 0 ? [drawn(whole, cells), pager] : paragraph('No guarantee is held.')];
}

async function houseForms({ var: { site, market } }: Request): Promise<Piece> {
  if (!market.datasets.some(({ name }) => name === forms.name)) return undefined;
  const supplied = [...(await suppliedForms(site.store, market)).values()];
  const rows = supplied.map(({ form, file, placeholders }) => [form, file, placeholders]);
  return [
    heading("The house's forms"),
    paragraph('Members get these on their page Forms, with their details filled in.'),
    rows.length > 0 && table(['Form', 'File', 'Fills in'], rows),
    html`<p>${link(deskPath(market, 'upload', { dataset: forms.name }), 'Upload a Word document')}, named after its form, such as guarantee.docx or extension.docx.</p>`,
    folded('What a form can have filled in', html`<p>${PLACEHOLDERS.map((name) => `{${name}}`).join(', ')}</p>`),
  ];
}

async function oneGuarantee(c: Request, id: string): Promise<Response> {
  const { market } = c.var;
  const result = await latestResult(c.var);
  const { guarantees, guaranteeDemands, guaranteesAtRisk } = membershipOf(result);
  const holder = c.req.query('holder');
  const isIt = (one: Parameters<typeof guaranteePath>[1]) =>
    one.guarantee === id && holderOf(one) === (holder ?? holderOf(one));
  const one = guarantees.find(isIt);
  if (!one) throw refuse(404, 'No such guarantee is held.');
  const { member, account, amount, currency, stage } = one;
  const risk = guaranteesAtRisk.find(isIt);
  const asked = one.amendment?.stage === 'pending' ? one.amendment : undefined;
  const isOpen = (one.expiresOn ?? '9') >= (result?.asOf.slice(0, 10) ?? '') && !['refused', 'used-up'].includes(stage);
  const hasForms = market.datasets.some(({ name }) => name === forms.name);
  return show(
    c,
    pageFor(c, `Guarantee ${id}`, result),
    risk && notice('alert', `It is at risk, since ${risk.reason}. The last day for a demand is ${risk.demandBy}.`),
    facts(
      ['Stage', tag(...STAGES[stage])],
      ['Member', markedMember(market, result, one)],
      ['Account', account ?? ''],
      ['Bank', one.issuer ?? ''],
      ['Amount', formatMoney(amount, currency)],
      ['Counts for', formatMoney(one.value, currency)],
      ['Expires on', one.expiresOn ?? ''],
      ['New terms to check', asked ? `${formatMoney(asked.amount ?? amount, currency)} until ${asked.expiresOn}` : ''],
      ['Note', one.note ?? ''],
    ),
    await demandCards(c, guaranteeDemands.filter(isIt)),
    stage !== 'used-up' && [
      heading(stage === 'pending' || asked ? 'The result of its check' : 'Change it'),
      await guaranteeForm.draw(c, {
        guarantee: id,
        pending: asked || stage === 'pending' || stage === 'refused' ? 'true' : undefined,
      }),
    ],
    isOpen && [
      heading('Demand it'),
      paragraph(
        "Outside a default, what the bank pays becomes the holder's cash collateral. A default makes its own demand.",
      ),
      await demandForm.draw(c, { guarantee: id, holder: holderOf(one), step: 'make' }),
    ],
    html`<p class="actions">${!risk && stage !== 'demanded' && link(entryPath(market, 'return', { id, ...(account ? { account } : { member }) }, 'guarantees'), 'Record that it is handed back')}
      ${hasForms && link(`${pathOf('markets', market.name, 'members', member)}/forms`, 'Fill in a form for this member')}</p>`,
  );
}

export const guarantees = new Hono<Env>()
  .get('/guarantees', async (c) => {
    const { market } = c.var;
    const id = c.req.query('id');
    if (id) return oneGuarantee(c, id);
    const result = await latestResult(c.var);
    const sections = membershipOf(result);
    const handBack = sections.owedBack.filter(({ what }) => what === 'guarantee');
    return show(
      c,
      {
        ...pageFor(c, 'Guarantees', result),
        aside: buttonLink(entryPath(market, 'guarantee', {}, 'guarantees'), 'Add a guarantee'),
      },
      ifIncomplete(result),
      await demandCards(c, sections.guaranteeDemands),
      register(c, result, sections.guarantees),
      owedBackList(market, handBack, 'guarantees'),
      await houseForms(c),
    );
  })
  .get('/guarantees/letter', async (c) => {
    const result = await latestResult(c.var);
    const demand = membershipOf(result).guaranteeDemands.find(({ id }) => id === c.req.query('id'));
    if (!result || !demand) throw refuse(404, 'No such demand is open.');
    return c.body(new Uint8Array(await demandPdf(result, demand)), 200, {
      'Content-Type': 'application/pdf',
      'Content-Disposition': `attachment; filename="demand-${safeName(demand.guarantee)}.pdf"`,
    });
  })
  .route('/', demandForm.routes)
  .route('/', guaranteeForm.routes);
