// Key presses, by name. A read of standard input cannot be cancelled, so one reader serves each
// dashboard of a process in turn.

const KEYS: Readonly<Record<string, string>> = {
  "\x1b[A": "up",
  "\x1b[B": "down",
  "\r": "enter",
  "\n": "enter",
  "\x1b": "escape",
};

let listener: ((name: string) => void) | undefined;

/** Replaces the listener before. */
export function listenForKeys(next: (name: string) => void): void {
  if (!listener && Deno.stdin.isTerminal()) readKeys();
  listener = next;
}

async function readKeys(): Promise<void> {
  const bytes = new Uint8Array(64);
  for (let count; (count = await Deno.stdin.read(bytes).catch(() => null));) {
    const text = new TextDecoder().decode(bytes.subarray(0, count));
    // An escape sequence is one key, so the letter that ends it is not taken for another.
    for (const key of text.startsWith("\x1b") ? [text] : text) {
      listener?.(KEYS[key] ?? key.toLowerCase());
    }
  }
}
