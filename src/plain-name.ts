/** A name without case or punctuation: "Sentinel 3A" and "sentinel-3a" are one. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}
