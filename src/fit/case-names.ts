/** Two files of one name, from different folders, must not become one column. */
export function distinctNamer(): <Case extends { name: string }>(entry: Case) => Case {
  const copies = new Map<string, number>();
  return (entry) => {
    let { name } = entry;
    let copy = copies.get(name) ?? 1;
    while (copies.has(name)) name = `${entry.name} (${++copy})`;
    copies.set(name, 1).set(entry.name, copy);
    return name === entry.name ? entry : { ...entry, name };
  };
}

export function withDistinctNames<Case extends { name: string }>(cases: readonly Case[]): Case[] {
  return cases.map(distinctNamer());
}

/** For each path that shares its file's name with another, the folders that tell it apart: `x/` for run/x/c.s4p. */
export function tellingFolders(paths: readonly string[]): Map<string, string> {
  const namesakes = new Map<string, Map<string, string[]>>();
  for (const path of paths) {
    const folders = path.split(/[\\/]/).filter((part) => part !== ".");
    const stem = (folders.pop() ?? "").replace(/\.[^.]*$/, "");
    namesakes.set(stem, (namesakes.get(stem) ?? new Map()).set(path, folders));
  }
  const telling = new Map<string, string>();
  for (const group of namesakes.values()) {
    if (group.size === 1) continue;
    const all = [...group.values()];
    const differing = all[0].findIndex((folder, depth) => all.some((other) => other[depth] !== folder));
    const common = differing < 0 ? all[0].length : differing;
    for (const [path, folders] of group) telling.set(path, [...folders.slice(common), ""].join("/"));
  }
  return telling;
}
