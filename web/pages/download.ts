import type { Attachment } from '../../shared/core/attachment.ts';
import { bytesOf } from '../../shared/jobs/close/papers.ts';
import type { Request } from '../site.ts';

/** A stored file, whose name must be plain. A page is shown, and all else is saved. */
export const download = (c: Request, file: Attachment): Response =>
  c.body(Uint8Array.from(bytesOf(file)), 200, {
    'Content-Type': file.contentType,
    ...(!file.name.endsWith('.html') && { 'Content-Disposition': `attachment; filename="${file.name}"` }),
  });
