import { type Decimal, decimal, money, sum, ZERO } from '../../core/money.ts';
import { proRata } from './pro-rata.ts';
import type { Share } from './terms.ts';

export type Liable = Omit<Share, 'share'>;

/** Shares out the losses of one day's defaults by what each member is liable with. Where a member's room runs out, they divide it pro rata. */
export function shareOut(losses: ReadonlyMap<string, Decimal>, liable: readonly Liable[]): Map<string, Share[]> {
  const basics = new Map(liable.map(({ member, basic }) => [member, decimal(basic.value)]));
  const full = new Map([...losses].map(([id, loss]) => [id, proRata(loss, basics)]));
  const fullShare = (id: string, member: string): Decimal => full.get(id)?.get(member) ?? ZERO;
  const limits = new Map(
    liable.map(({ member, basic, room = basic.value }) => {
      const fits = sum([...losses.keys()].map((id) => fullShare(id, member))).lte(room);
      return [member, fits ? undefined : proRata(decimal(room), losses)];
    }),
  );
  return new Map(
    [...losses.keys()].map((id) => [
      id,
      liable.map((one) => {
        const limit = limits.get(one.member)?.get(id);
        const share = fullShare(id, one.member);
        return limit?.lt(share) ? { ...one, room: money(limit), share: money(limit) } : { ...one, share: money(share) };
      }),
    ]),
  );
}
