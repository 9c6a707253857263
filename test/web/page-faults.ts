import { AxeBuilder } from '@axe-core/playwright';

/** What axe finds serious on a page, and whether it is wider than the screen. */
export async function faultsOf(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  const isWide = await page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth);
  return [
    ...serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    ...(isWide ? ['wider than the screen'] : []),
  ].map((fault) => `${page.url()} ${fault}`);
}
