/** Users' text in a command or in a file's name. */

/** A command as a POSIX shell takes it. */
export function shellLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./µΩ-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

export function slugOf(name: string): string {
  return (
    name
      .replace(/[^\p{L}\p{N}_.=-]+/gu, "-")
      .replace(/^[.-]+|-+$/g, "")
      .slice(0, 60) || "case"
  );
}

/** Names that differ only in what a file's name cannot hold, or in letter case, get a number. */
export function slugsOf(names: readonly string[]): string[] {
  const slugs = names.map(slugOf);
  return new Set(slugs.map((slug) => slug.toLowerCase())).size === slugs.length
    ? slugs
    : slugs.map((slug, k) => `${k + 1}-${slug}`);
}
