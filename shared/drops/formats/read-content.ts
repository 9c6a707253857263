import type { CleanRow } from '../../core/dataset.ts';
import { type Content, startsWith, withContent } from '../bytes/content.ts';
import { previewOf, unicodeOf } from '../bytes/encoding.ts';
import { checkLineCount, couldPassLimit } from '../bytes/line-count.ts';
import type { DropFile } from '../drop.ts';
import { Refusal } from '../findings.ts';
import { PriceTable } from '../prices/price-table.ts';
import { DatasetTable } from '../rows/dataset-table.ts';
import { readDelimited } from './delimited.ts';
import { readJsonLines } from './json-lines.ts';
import type { Pass, Table } from './table.ts';

const ZIP_OR_XLS = ['504b0304', '504b0506', 'd0cf11e0'];
const HTML = /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|!--|html|head|meta|style|body|div|table)/i;
const UNPACK = 'unpack it, or pack it with gzip';
/** By the bytes that they start with. */
const NOT_READ = [
  ['25504446', 'a PDF: export the table as CSV or .xlsx'],
  ['50415231', 'Parquet: export it as CSV'],
  ['1f8b', 'packed with gzip twice: unpack it once'],
  ['377abcaf', `a 7-Zip archive: ${UNPACK}`],
  ['52617221', `a RAR archive: ${UNPACK}`],
  ['425a6839', `packed with bzip2: ${UNPACK}`],
  ['fd377a58', `packed with xz: ${UNPACK}`],
  ['28b52ffd', `packed with zstd: ${UNPACK}`],
] as const;

function refuseOtherText(preview: string, takesXml: boolean): void {
  const start = preview.trimStart();
  if (!takesXml && start.startsWith('<?xml'))
    throw new Refusal('The file is XML, which is read only for prices: save it as CSV or .xlsx');
  if (/^\[\s*[{\]]|^\{\s*\n/.test(start)) {
    throw new Refusal(
      'The file is one JSON document, such as an array: write it as JSON Lines, one whole object on each line',
    );
  }
  if (start.slice(0, 200).split(/(?![\t\n\r])\p{Cc}/u).length > 12) {
    throw new Refusal('The file is binary, not text or a workbook: drop CSV, TSV, .xlsx or JSON Lines');
  }
}

/** Tells the format by the content, since names are often wrong, and reads it. Rare formats are loaded on demand. */
export async function readContent(
  file: DropFile,
  content: Content,
  codePage: string | undefined,
  pass: Pass,
): Promise<CleanRow[]> {
  const { head, chunks, isPacked = false } = content;
  const isPrices = pass.options.dataset.name === 'prices';
  const table: Table = isPrices ? new PriceTable(pass) : new DatasetTable(pass);
  const foreign = NOT_READ.find(([signature]) => startsWith(head, signature));
  if (foreign) throw new Refusal(`The file is ${foreign[1]}`);
  if (pass.options.dataset.name === 'forms') return (await import('./form.ts')).readForm(file, content);
  if (pass.options.dataset.name === 'bank')
    return (await import('../bank/read-bank.ts')).readBank(content, codePage, pass);
  const isWorkbook = ZIP_OR_XLS.some((signature) => startsWith(head, signature));
  const encoding = isWorkbook ? 'utf-8' : (codePage ?? unicodeOf(head));
  const preview = await previewOf(head, encoding);
  if (isWorkbook || (HTML.test(preview) && !preview.includes('_MarketDocument'))) {
    const { readWorkbook } = await import('../workbooks/read-workbook.ts');
    await readWorkbook(chunks, isWorkbook ? undefined : encoding, table, pass);
    return table.finish();
  }
  refuseOtherText(preview, isPrices);
  if (isPrices && /^\s*</.test(preview))
    return (await import('../prices/entsoe-xml.ts')).readEntsoeXml(chunks, encoding, pass);
  const isJson =
    /^\s*\{\s*["}]/.test(preview) || (/\.(jsonl|ndjson)(\.gz)?$/i.test(file.name) && /^\s*\{/m.test(preview));
  const { dataset } = pass.options;
  if (couldPassLimit(dataset, file.size, isPacked))
    await withContent(file, (again) => checkLineCount(again, dataset, !isJson));
  if (isJson) await readJsonLines(chunks, encoding, table, pass);
  else await readDelimited(chunks, encoding, preview, table, pass);
  return isJson && table.headerLine === 0 ? [] : table.finish();
}
