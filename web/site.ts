import type { Context } from 'hono';
import type { ListedMarket } from '../shared/clearing/scenarios/desk-rules.ts';
import type { Fault } from '../shared/desk/faults.ts';
import type { Derived } from '../shared/jobs/access/grants.ts';
import type { IngestOptions } from '../shared/jobs/ingest/ingest.ts';
import type { Html } from '../shared/reports/html/html.ts';
import type { Store } from '../shared/storage/ports.ts';
import type { Voice } from '../shared/wording/voice.ts';

/** An OpenID provider, for the code flow with PKCE. */
export interface Provider {
  readonly issuer: string;
  readonly clientId: string;
  readonly clientSecret?: string;
}

/** What the application is given by its door: `ballast serve`, or a Lambda. */
export interface Site {
  readonly store: Store;
  readonly markets: readonly ListedMarket[];
  /** As browsers see it, such as `https://margin.example`. */
  readonly origin: string;
  /** The addresses that sign in as operators. */
  readonly operators: readonly string[];
  readonly provider?: Provider;
  readonly mostUploadBytes: number;
  /** Does a job that commits, and then sees to the letters that it has posted. */
  change<T>(job: () => Promise<T>): Promise<T>;
  /** Set where posted forms are answered elsewhere, since the runs that they make would hold up every page. */
  answerForm?(request: globalThis.Request): Promise<Response>;
  /** Puts an uploaded file where the others are, if they are kept in a folder. */
  keep?(name: string, content: Uint8Array): Promise<void>;
  /** Fetches a file that came by another way, for an upload that changes how it is read. */
  readonly reopen?: IngestOptions['reopen'];
  /** What the door itself knows to be wrong, as of its watch. */
  faults?(): readonly Fault[];
  report(error: unknown): void;
}

export interface Membership {
  readonly market: ListedMarket;
  readonly member: string;
  readonly name: string;
  readonly accounts: readonly string[];
}

export interface Person {
  /** What the person was let in with. */
  readonly warrant: Derived;
  /** For the audit trail. */
  readonly by: string;
  readonly isOperator: boolean;
  readonly memberships: readonly Membership[];
  /** The request came with a token, and not from a browser. */
  readonly isScript?: boolean;
}

export interface Env {
  Variables: {
    site: Site;
    person: Person;
    market: ListedMarket;
    membership: Membership;
    /** The language of the page: a member's own on its pages, and English elsewhere. */
    voice: Voice;
    /** The one that a member can change to. */
    otherVoice?: Voice;
    /** What the form that led here has done. */
    receipt?: Html;
    /** For an operator's menu. */
    inUse?: readonly ListedMarket[];
  };
}

export type Request = Context<Env>;
