import type { DataNeed } from '../../clearing/missing/needs.ts';
import { type Day, formatDays } from '../../core/day.ts';

// Requirements, collateral and calls are the member's, whichever of its groups they come from.
export { whole } from '../../clearing/members/holder.ts';
export { contradiction } from '../../clearing/missing/gaps.ts';

/** What the rules find doubtful on their way. Each thing is reported once. */
export class Notes {
  /** What a rule has looked for in vain. */
  readonly needs: DataNeed[] = [];
  readonly #warnings = new Map<string, Set<Day>>();

  /** The days given for one text are listed after it. */
  warn(text: string, day?: Day): void {
    const days = this.#warnings.get(text) ?? new Set<Day>();
    this.#warnings.set(text, day ? days.add(day) : days);
  }

  get warnings(): string[] {
    return [...this.#warnings].map(([text, days]) =>
      days.size > 0 ? `${text}: ${formatDays([...days].sort())}.` : `${text}.`,
    );
  }
}
