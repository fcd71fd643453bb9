// The list in `--vary key=a,b,c`. A comma inside brackets, braces or quotes belongs to its value.

const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/y;

/** The items, trimmed; or undefined if a bracket or a quote is left open. */
export function splitList(text: string): string[] | undefined {
  const items: string[] = [];
  let start = 0, depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    // In the middle of a bare word, as in bob's.csv, a quote is a letter.
    if (`"'`.includes(character) && (depth > 0 || text.slice(start, at).trim() === "")) {
      QUOTED.lastIndex = at;
      if (!QUOTED.test(text)) return undefined;
      at = QUOTED.lastIndex - 1;
    } else if ("[{".includes(character)) depth++;
    else if ("]}".includes(character) && depth > 0) depth--;
    else if (character === "," && depth === 0) {
      items.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return depth === 0 ? [...items, text.slice(start).trim()] : undefined;
}
