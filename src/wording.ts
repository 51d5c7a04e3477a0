/** How messages word names, lists and counts. */

/** Lists the first `most` names, and says how many more there are. */
export function listed(names: readonly string[], most = 12): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

/** Writes a count with its noun, such as "1 pass" or "252 passes". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${countText(count)} ${count === 1 ? singular : plural}`;
}

/** Writes a count with commas between the thousands. */
export const countText = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** Takes case and punctuation out of a name, so that "Sentinel 3A" and "sentinel-3a" compare as equal. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}
