/** Letters and digits alone, in lower case, so that `Deposited On` and `deposited_on` are one name. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('%', 'pct')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((row[j] ?? 0) + (a[i] === b[j] ? 0 : 1), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}

/** The name that was probably meant: one a slip or two away, or one that starts in the same way. */
export function nearMatch(written: string, names: readonly string[]): string | undefined {
  const text = fold(written.slice(0, 80));
  const near = names.flatMap((name) => {
    const known = fold(name);
    const distance = editDistance(text, known);
    const shorter = Math.min(text.length, known.length);
    const sameStart = shorter >= 4 && text.slice(0, Math.min(shorter, 5)) === known.slice(0, Math.min(shorter, 5));
    return distance <= Math.min(3, Math.floor(known.length / 3)) || sameStart ? [{ name, distance }] : [];
  });
  return near.sort((a, b) => a.distance - b.distance)[0]?.name;
}

/** One of the house's codes, in any case. Greek capitals lose their accents. */
export const codeOf = (text: string): string =>
  text
    .trim()
    .toUpperCase()
    .normalize('NFD')
    .replace(/(?<=\p{Script=Greek})\p{M}/gu, '');
