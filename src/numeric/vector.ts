/** A vector of three dimensions. The variable that holds it names its unit and its axes. */
export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export function dot(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function cross(a: Vector, b: Vector): Vector {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** The vector f·a + g·b. */
export function combined(f: number, a: Vector, g: number, b: Vector): Vector {
  return { x: f * a.x + g * b.x, y: f * a.y + g * b.y, z: f * a.z + g * b.z };
}

/** The angle from a to b, in the plane normal to `axis` and counted about it: cos ∝ a·b and sin ∝ (a×b)·axis/|axis|. */
export function angleAboutRad(axis: Vector, a: Vector, b: Vector): number {
  return Math.atan2(dot(cross(a, b), axis) / norm(axis), dot(a, b));
}
