import type { Block } from '../../shared/core/document.ts';
import { renderText } from '../../shared/reports/text.ts';

const SCHEMA_VERSION = 1;

/** Prints one JSON document and nothing else, or else the same for a person. */
export function print(json: boolean | undefined, document: () => object, blocks: () => readonly Block[]): void {
  process.stdout.write(
    json ? `${JSON.stringify({ schemaVersion: SCHEMA_VERSION, ...document() }, null, 2)}\n` : renderText(blocks()),
  );
}
