// Text for bash and for #SBATCH lines, which have different rules.

const PLAIN = /^[\w@%+=:,./-]+$/;
const CONTROL = /\p{Cc}/gu;

/** One word of bash that means exactly `text`, on one line and with no control character. */
export function shellWord(text: string): string {
  if (PLAIN.test(text)) return text;
  const escaped = (character: string): string =>
    [...new TextEncoder().encode(character)]
      .map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
  return `'${text.replaceAll("'", `'\\''`).replace(CONTROL, (c) => `'$'${escaped(c)}''`)}'`;
}

export function shellLine(words: readonly string[]): string {
  return words.map(shellWord).join(" ");
}

/** One word of an #SBATCH line. It cannot hold a control character. */
export function directiveWord(text: string): string {
  return PLAIN.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
}

export function hasControl(text: string): boolean {
  return text.search(CONTROL) >= 0;
}
