/** Two files of one name, from different folders, must not become one column. */
export function distinctNamer(): <Case extends { name: string }>(entry: Case) => Case {
  const copies = new Map<string, number>();
  return (entry) => {
    let { name } = entry;
    let copy = copies.get(name) ?? 1;
    while (copies.has(name)) name = `${entry.name} (${++copy})`;
    copies.set(name, 1).set(entry.name, copy);
    return { ...entry, name };
  };
}

export function withDistinctNames<Case extends { name: string }>(cases: readonly Case[]): Case[] {
  return cases.map(distinctNamer());
}
