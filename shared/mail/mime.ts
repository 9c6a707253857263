import { buildHeaderValue, foldLines } from 'nodemailer/lib/mime-funcs';
import MimeNode, { type MimeNodeHeaders } from 'nodemailer/lib/mime-node';
import { encode, wrap } from 'nodemailer/lib/qp';
import type { Attachment } from './letter.ts';

// Nodemailer encodes every header. Its composer takes each part through several streams, which costs more than making
// the letter does, so the parts are joined here.

export interface Mime {
  readonly headers: MimeNodeHeaders;
  readonly text: string;
  readonly html: string;
  readonly attachments: readonly Attachment[];
}

const CRLF = '\r\n';
const LINE_LENGTH = 76;
const withCrlf = (text: string): string => text.replace(/\r?\n/g, CRLF);

/** No line of base64 or of quoted-printable can hold `=_`, so no content can end its part. */
const boundaryOf = (kind: string): string => `=_ballast_${kind}`;
const multipartType = (kind: string): string => `multipart/${kind}; boundary="${boundaryOf(kind)}"`;

function multipartBody(kind: string, parts: readonly string[]): string {
  const boundary = `--${boundaryOf(kind)}`;
  return `${parts.reduce((body, part) => `${body}${boundary}${CRLF}${part}${CRLF}`, '')}${boundary}--${CRLF}`;
}

const part = (headers: readonly string[], body: string): string =>
  `${headers.map((header) => foldLines(header, LINE_LENGTH)).join(CRLF)}${CRLF}${CRLF}${body}`;

function base64Part(headers: readonly string[], content: string): string {
  const encoded = Buffer.from(content).toString('base64');
  const lines: string[] = [];
  for (let at = 0; at < encoded.length; at += LINE_LENGTH) lines.push(encoded.slice(at, at + LINE_LENGTH));
  return part([...headers, 'Content-Transfer-Encoding: base64'], lines.join(CRLF));
}

function attachmentPart({ name, contentType, content }: Attachment): string {
  const disposition = buildHeaderValue({ value: 'attachment', params: { filename: name } });
  return base64Part([`Content-Type: ${contentType}`, `Content-Disposition: ${disposition}`], content);
}

/** A message in ASCII with CRLF line ends. Its text part stays legible in the raw file. */
export function mimeMessage({ headers, text, html, attachments }: Mime): Buffer {
  const alternatives = multipartBody('alternative', [
    part(
      ['Content-Type: text/plain; charset=utf-8', 'Content-Transfer-Encoding: quoted-printable'],
      wrap(encode(withCrlf(text)), LINE_LENGTH),
    ),
    base64Part(['Content-Type: text/html; charset=utf-8'], html),
  ]);
  const [kind, body] =
    attachments.length === 0
      ? ['alternative', alternatives]
      : [
          'mixed',
          multipartBody('mixed', [
            part([`Content-Type: ${multipartType('alternative')}`], alternatives),
            ...attachments.map(attachmentPart),
          ]),
        ];
  const head = new MimeNode(multipartType(kind), { textEncoding: 'Q' }).setHeader(headers).buildHeaders();
  return Buffer.from(`${head}${CRLF}${CRLF}${body}`);
}
