// The library has no types. Those published for it bring a browser's globals into every file.
declare module 'pdfmake/js/index.js' {
  /** A text, a node with its style, or several of them one below the other. */
  export type Content = string | Readonly<Record<string, unknown>> | readonly Content[];

  export interface CanvasElement extends Readonly<Record<string, unknown>> {
    readonly type: 'line' | 'polyline' | 'rect' | 'ellipse';
  }

  const pdfmake: {
    setFonts(fonts: Record<string, { normal: object; bold: object }>): void;
    setUrlAccessPolicy(allows: () => boolean): void;
    setLocalAccessPolicy(allows: () => boolean): void;
    createPdf(definition: Record<string, unknown> & { content: Content }): { getBuffer(): Promise<Buffer> };
  };
  export default pdfmake;
}
