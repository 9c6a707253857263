import type { Market } from '../clearing/market.ts';
import { meaningsOf } from '../clearing/values.ts';
import type { Dataset } from '../core/dataset.ts';
import type { Conventions, DropFile, MappedHeader } from '../drops/drop.ts';
import { headerConventions } from '../drops/header-mapping.ts';
import { proposeHeaders } from '../drops/header-proposal.ts';
import { nearMatch } from '../drops/near-match.ts';
import { readDrop } from '../drops/read-drop.ts';
import { type Spare, Survey } from '../drops/survey.ts';
import { acceptedFiles, readCatalog } from '../jobs/ingest/catalog.ts';
import { conventionsOf } from '../jobs/ingest/stated-conventions.ts';
import type { Store } from '../storage/ports.ts';

export interface MappingQuestions {
  /** The file's columns that are none of the dataset's. */
  readonly spare: readonly Spare[];
  /** The dataset's columns that one of those may be. */
  readonly columns: readonly { readonly name: string; readonly isOptional: boolean; readonly proposed?: string }[];
  readonly codes: readonly {
    readonly column: string;
    readonly value: string;
    readonly meanings: readonly string[];
    readonly proposed?: string;
  }[];
}

/** `B` for `buy`, where no other meaning starts so. */
function likelyMeaning(code: string, meanings: readonly string[]): string | undefined {
  const [match, rival] = meanings.filter((meaning) => meaning.startsWith(code.toLowerCase()));
  return (rival ? undefined : match) ?? (code.length > 4 ? nearMatch(code, meanings) : undefined);
}

/** What a person must say before a file can be read. Codes show only once `chosen` has made the header whole. */
export async function mappingQuestions(
  store: Store,
  market: Market,
  { file, dataset }: { readonly file: DropFile; readonly dataset: Dataset },
  chosen: readonly MappedHeader[],
): Promise<MappingQuestions> {
  const { files } = await readCatalog(store, market.name);
  const stated = await conventionsOf(store.blobs, files);
  async function surveyed(conventions: Conventions) {
    const survey = new Survey();
    const { proposedHeaders = [] } = await readDrop(file, {
      market,
      dataset,
      conventions,
      survey,
      foreignZones: 'reject',
    });
    return { survey, proposedHeaders };
  }
  const first = await surveyed(stated);
  const { spare, absent } = first.survey;
  // A header that an earlier file had has been seen, and left out.
  const seen = new Set<string>(
    acceptedFiles(files, dataset.name).flatMap(({ accepted }) => accepted.reliedOn?.map(([topic]) => topic) ?? []),
  );
  const isNew = ({ label }: Spare): boolean =>
    !Object.keys(headerConventions([{ dataset: dataset.name, header: label }])).some((topic) => seen.has(topic));
  const wanted = absent.map((name) => ({
    name,
    isOptional: dataset.columns[name]?.optional,
    kind: 'text' as const,
    ...dataset.columns[name]?.type,
  }));
  const isRefused = first.proposedHeaders.length > 0;
  const proposal = isRefused ? first.proposedHeaders : proposeHeaders(dataset.name, wanted, spare.filter(isNew));
  const columns = (spare.length > 0 && (isRefused || spare.some(isNew)) ? wanted : []).map(
    ({ name, isOptional = false }) => ({
      name,
      isOptional: isOptional && (!isRefused || dataset.name !== 'prices'),
      proposed: proposal.find(({ column }) => column === name)?.header || undefined,
    }),
  );
  const { codes } = (
    chosen.length > 0 ? await surveyed({ ...stated, ...headerConventions(chosen.map((row) => ({ ...row }))) }) : first
  ).survey;
  return {
    spare,
    columns,
    codes: codes.flatMap(({ column, value }) => {
      const one = dataset.columns[column];
      const meanings = one ? meaningsOf(one) : [];
      return meanings.length > 0 ? { column, value, meanings, proposed: likelyMeaning(value, meanings) } : [];
    }),
  };
}
