/** Each is a file in functions/, and a folder that holds its bundle. */
export const FUNCTION_NAMES = [
  'ingest',
  'run',
  'send',
  'feedback',
  'order-check',
  'operate',
  'set-aside',
  'adopt-bucket',
  'web',
  'close',
] as const;

export type FunctionName = (typeof FUNCTION_NAMES)[number];
