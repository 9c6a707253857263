import type { DayResult } from '../../clearing/day-result.ts';
import type { Exhibit } from '../../clearing/market.ts';
import { type Block, list, numeral, paragraph } from '../../core/document.ts';
import { exhibitSection, runPage } from '../frame.ts';
import { type Content, html } from '../html/html.ts';
import { section } from '../html/page.ts';
import { lapsesOf } from '../lapses.ts';
import type { Report } from '../report.ts';
import { statementsOf } from '../statement/statement.ts';
import { whoIsShort } from './calls.ts';
import { aboutToLapse, useOfCollateral } from './collateral.ts';
import { incompleteBanner, reviewsBanner, totals, warningsBanner } from './headline.ts';
import { cutShort, fileLink, MOST_LISTED, memberLink } from './listing.ts';
import { largestMoves, overTime } from './moves.ts';

const MOST_LINKS = 500;

/** A run as the operator sees it, on the desk and in the day's folder: what needs action first, then how things stand. */
export function overviewSections(report: Report): Content {
  const lapses = lapsesOf(report.result);
  return [
    incompleteBanner(report),
    reviewsBanner(report),
    totals(report, lapses),
    warningsBanner(report),
    whoIsShort(report),
    overTime(report),
    useOfCollateral(report),
    largestMoves(report),
    aboutToLapse(report, lapses),
  ];
}

export const marketExhibits = ({ exhibits }: DayResult): Exhibit[] =>
  exhibits.filter(({ member }) => member === undefined).map(capped);

export function overviewPage(report: Report): string {
  const { result } = report;
  return runPage(report, { kicker: 'Risk overview', name: result.title }, [
    overviewSections(report),
    marketExhibits(result).map(exhibitSection),
    files(report),
  ]);
}

export function sheetLinks(report: Report): Content {
  const names = ['requirements.csv', 'holdings.csv', ...report.result.publications.map(({ name }) => name)];
  return html`<p>${names.map((name, index) => [index > 0 && ' · ', fileLink(report, name)])}</p>`;
}

function capped({ title, blocks }: Exhibit): Exhibit {
  const cut = (block: Block): Block[] => {
    const size = block.kind === 'table' ? block.rows.length : block.kind === 'list' ? block.items.length : 0;
    if (size <= MOST_LISTED) return [block];
    const note = paragraph(`The first ${MOST_LISTED} of ${numeral(size)}.`, 'quiet');
    if (block.kind === 'table') return [{ ...block, rows: block.rows.slice(0, MOST_LISTED) }, note];
    return block.kind === 'list' ? [list(block.items.slice(0, MOST_LISTED)), note] : [block];
  };
  return { title, blocks: blocks.flatMap(cut) };
}

function files(report: Report): Content {
  const members = [...statementsOf(report.result).keys()];
  const links = members
    .slice(0, MOST_LINKS)
    .map((member) => html`<li>${memberLink(report, member)} <span class="quiet">${member}</span></li>`);
  return section(
    'Statements and files',
    html`<ul class="links">${links}</ul>`,
    cutShort(links.length, members.length, html`The others are in the folder <code>members</code>.`),
    sheetLinks(report),
  );
}
