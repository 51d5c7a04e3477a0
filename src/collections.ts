/** What JavaScript's own collections lack in Node 20. */

/** Groups items by a key, in order of first appearance. `Map.groupBy` would do, but needs Node 21. */
export function groupsByKey<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Gives the groups of `groupsByKey` without their keys. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  return [...groupsByKey(items, keyOf).values()];
}

/** Adds an item to a set, and says whether it was new there. */
export function addIfNew<Item>(set: Set<Item>, item: Item): boolean {
  if (set.has(item)) return false;
  set.add(item);
  return true;
}

/** Orders numbers by size and text by code units. Unlike a locale's order, this is the same on every machine. */
export function ascending<Value extends string | number>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
