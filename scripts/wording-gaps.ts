// Lists the messages that a translation lacks, each with its English, and those that differ from it in their facts.

import { MARKETS } from '../shared/markets/index.ts';
import { problemsOf } from '../shared/wording/check.ts';
import { SUBJECTS } from '../shared/wording/en/index.ts';
import { LANGUAGES } from '../shared/wording/languages.ts';
import { term } from '../shared/wording/terms.ts';
import { catalogueOf } from '../shared/wording/translations.ts';

for (const language of LANGUAGES) {
  const catalogue = await catalogueOf(language);
  for (const [subject, messages] of Object.entries(SUBJECTS)) {
    const lacking = Object.entries(messages).filter(([name]) => !(name in catalogue));
    if (lacking.length > 0) console.log(`shared/wording/${language}/${subject}.ts lacks:`);
    for (const [name, text] of lacking) console.log(`  '${name}': ${JSON.stringify(text)},`);
  }
  for (const [name, text] of Object.entries(catalogue)) {
    for (const problem of problemsOf(name, text)) console.log(`${language} ${name}: ${problem}`);
  }
}

const labels = MARKETS.flatMap(({ parameters }) =>
  parameters.flatMap(({ label, notice }) => (notice === 'none' ? [] : label)),
);
for (const label of new Set(labels))
  if (term(label) === label) console.log(`shared/wording/en/labels.ts lacks: ${label}`);
