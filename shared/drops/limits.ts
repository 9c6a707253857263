const MIB = 2 ** 20;

/** A bound on everything that a file can make the reader hold or do. docs/reference/files.md states each. */
export const LIMITS = {
  fileBytes: 4096 * MIB,
  workbookBytes: 100 * MIB,
  expandedWorkbookBytes: 1024 * MIB,
  /** .xls, .ods and HTML are held whole in memory, at many times their size. */
  heldWorkbookBytes: 16 * MIB,
  heldWorkbookCells: 500_000,
  /** Real tables shrink about tenfold. A small file may always expand to `freelyExpandedBytes`. */
  expansionRatio: 200,
  freelyExpandedBytes: 64 * MIB,
  lines: 100_000_000,
  statementFields: 2_000_000,
  statementEntries: 100_000,
  statementChars: 25_000_000,
  /** Or pages, or files of a zip. */
  statements: 5000,
  rowsAboveHeader: 100,
  columns: 1000,
  lineChars: 1_000_000,
  /** What a spreadsheet's cell holds. */
  cellChars: 32_767,
  idChars: 200,
  sharedStrings: 2_000_000,
  mergedRanges: 100_000,
  sheets: 200,
  nesting: 32,
  htmlTables: 2000,
  /** A web page's tags, times the depth to which they are nested. A small page may leave a tag open in every cell. */
  htmlWork: 1_000_000_000,
  /** The product of two numbers then fits the 80 digits that money is worked in. */
  wholeDigits: 18,
  decimalPlaces: 20,
  errorsListed: 100,
  errorsCounted: 10_000,
  warnings: 50,
} as const;

export const inMib = (bytes: number): string => `${Math.round(bytes / MIB)} MiB`;
