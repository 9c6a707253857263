import { count, paragraph } from '../../shared/core/document.ts';
import { marketNamed } from '../../shared/markets/index.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import { print } from '../output/print.ts';

export async function goLive(options: DecidingOptions & { market: string; date?: string }): Promise<number> {
  const { name, title } = marketNamed(options.market);
  return decide(options, 'go-live', { market: name, date: options.date }, (outcome) =>
    print(
      options.json,
      () => outcome,
      () => [
        paragraph(
          `${title} is live. Its first run is of ${outcome.date}, with ${count(outcome.calls.length, 'call')}.`,
        ),
      ],
    ),
  );
}
