/** S3, or a folder. */
export interface Blobs {
  /** Whole or not at all. */
  put(key: string, body: Uint8Array | string, contentType?: string): Promise<void>;
  get(key: string): Promise<Uint8Array | undefined>;
}

export interface Key {
  readonly pk: string;
  readonly sk: string;
}

export interface Item extends Key {
  /** Counts the writes to this key, from 1. */
  readonly revision: number;
  /** JSON, with its format version. Money in it is a string. */
  readonly body: string;
}

export interface Query {
  readonly pk: string;
  /** Only sort keys after this one, in the direction of the query. */
  readonly after?: string;
  readonly descending?: boolean;
  readonly limit?: number;
}

/** DynamoDB, or SQLite. Every read is strongly consistent, and no index is used: indexes lag. */
export interface Table {
  get(key: Key): Promise<Item | undefined>;
  /** Writes if the stored revision is one less than the item's (for 1, if there is no item). False if it is not. */
  putIf(item: Item): Promise<boolean>;
  delete(key: Key): Promise<void>;
  /** One page, which may be empty and still have a `next`. Use `queryAll`. */
  queryPage(query: Query): Promise<{ readonly items: readonly Item[]; readonly next?: string }>;
  /** Writes up to 25 items without a condition, and returns those that it did not get to. Use `putAll`. */
  putBatch(items: readonly Item[]): Promise<readonly Item[]>;
}

/** Time, waiting and chance, so that a simulation can supply its own. */
export interface Clock {
  now(): number;
  sleep(ms: number): Promise<void>;
  /** Text that no other call, in any process, returns. */
  nonce(): string;
}

export interface Store {
  readonly blobs: Blobs;
  readonly table: Table;
  readonly clock: Clock;
  /** A stack is told whether it has a login area. A local state remembers where it was last served. */
  readonly site?: { readonly origin: string | undefined };
}
