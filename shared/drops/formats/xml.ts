import { SaxesParser } from 'saxes';
import { numeral } from '../../core/document.ts';
import type { Chunks } from '../bytes/content.ts';
import type { Decode } from '../bytes/encoding.ts';
import { Refusal } from '../findings.ts';
import { LIMITS } from '../limits.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. `path` holds the names of the enclosing elements. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes, line: number): void;
  close?(name: string, text: string, path: readonly string[]): void;
  isDone?(): boolean;
}

/** Streams a document. A DOCTYPE is refused, so no entity is ever defined, expanded or fetched. */
export async function readXml(chunks: Chunks, decode: Decode, handler: XmlHandler): Promise<void> {
  const parser = new SaxesParser();
  const path: string[] = [];
  let [text, sinceTag, isStarted] = ['', 0, false];
  const gather = (piece: string) => {
    text += piece;
  };
  parser.on('error', ({ message }) => {
    throw new Refusal(
      `The XML is cut short or malformed: ${message.replace(/^[\d:]+ /, '').slice(0, 100)}`,
      parser.line,
    );
  });
  parser.on('doctype', () => {
    throw new Refusal('XML with a DOCTYPE is not read, as it can define entities', parser.line);
  });
  parser.on('text', gather);
  parser.on('cdata', gather);
  parser.on('opentag', ({ name, attributes }) => {
    const local = name.slice(name.indexOf(':') + 1);
    if (path.push(local) > LIMITS.nesting)
      throw new Refusal(`The XML is nested deeper than the limit of ${LIMITS.nesting} levels`, parser.line);
    text = '';
    sinceTag = 0;
    handler.open?.(local, attributes, parser.line);
  });
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    handler.close?.(name, text, path);
    text = '';
  });
  for await (const chunk of chunks) {
    const piece = isStarted ? decode(chunk) : decode(chunk).trimStart();
    isStarted ||= piece !== '';
    sinceTag += piece.length;
    parser.write(piece);
    if (handler.isDone?.()) return;
    if (sinceTag > LIMITS.lineChars)
      throw new Refusal(
        `An XML element is longer than the limit of ${numeral(LIMITS.lineChars)} characters`,
        parser.line,
      );
  }
  parser.write(decode()).close();
}
