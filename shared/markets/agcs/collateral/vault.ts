import { Vault as AnyVault, type Draw } from '../../../clearing/defaults/vault.ts';
import type { Context } from '../../../clearing/market.ts';
import { collateral, type Item } from '../datasets.ts';

export type Vault = AnyVault<Item>;

export const vaultOf = ({ facts }: Context, draws: readonly Draw[]): Vault =>
  new AnyVault(facts.all(collateral), draws);
