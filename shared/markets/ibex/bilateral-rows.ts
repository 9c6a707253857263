import type { DeskRules } from '../../clearing/scenarios/desk-rules.ts';
import { figure } from '../../core/explanation.ts';
import { money } from '../../core/money.ts';
import { BILATERAL, type BilateralSection } from './bilateral-pool.ts';

/** Each pool as its call is judged: the concluded deals against the collateral. An active order brings no call. */
export const bilateralRows: NonNullable<DeskRules['pools']> = (sections) =>
  ((sections as { bilateral?: readonly BilateralSection[] }).bilateral ?? []).flatMap((section) => {
    const { member, account, collateral, shortfall } = section;
    const [held, blocked] = section.explanation.parts ?? [];
    const deals = blocked?.parts?.[0];
    // Format 1 published no shortfall of a pool.
    if (!held || !deals || !shortfall) return [];
    const required = money(deals.value);
    const explanation = figure('Shortfall', shortfall, held.unit ?? '', {
      note: 'What concluded deals block, less the bilateral collateral, and not below zero',
      parts: [{ ...deals, value: required }, held],
    });
    return { member, account, pool: BILATERAL, required, collateral, shortfall, explanation };
  });
