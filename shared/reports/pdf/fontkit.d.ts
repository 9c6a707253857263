declare module 'fontkit' {
  export interface Font {
    readonly characterSet: readonly number[];
    glyphForCodePoint(point: number): unknown;
  }

  export function create(bytes: Uint8Array): Font;
}
