/** A file that goes with a letter. */
export interface Attachment {
  readonly name: string;
  readonly contentType: string;
  readonly content: string;
  /** Set where it is not text. */
  readonly encoding?: 'base64';
}
