import { type OpenShare, openShare } from '../../shared/desk/open-share.ts';
import { openMarket } from '../open-market.ts';
import type { Request } from '../site.ts';

export const ownShare = async ({ var: { site, market, membership } }: Request): Promise<OpenShare> =>
  openShare(await openMarket(site.store, market), membership.member);
