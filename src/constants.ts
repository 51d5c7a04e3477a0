/** The numerical standards of the IERS Conventions (2010), table 1.1. */

/** The speed of light. */
export const C_M_S = 299792458;
/** The Earth's gravitational constant, GM. */
export const GM_M3_S2 = 3.986004418e14;
/** The Earth's equatorial radius. */
export const EARTH_RADIUS_M = 6378136.6;
/** The Earth's dynamical form factor, which measures the flattening of its gravity field. */
export const J2 = 1.0826359e-3;
/** The Earth's mean angular velocity. */
export const EARTH_ROTATION_RAD_S = 7.292115e-5;
/** L_G = 1 − dTT/dTCG is the potential on the geoid over c². */
export const L_G = 6.969290134e-10;
export const GM_SUN_M3_S2 = 1.32712442099e20;
/** The table gives the Moon's mass as a fraction of the Earth's. */
export const GM_MOON_M3_S2 = 0.0123000371 * GM_M3_S2;

/** Mean distances from the Earth: one astronomical unit, and the semi-major axis of the Moon's orbit. */
export const SUN_DISTANCE_M = 1.495978707e11;
export const MOON_DISTANCE_M = 3.844e8;

export const C2_M2_S2 = C_M_S * C_M_S;
export const DAY_S = 86400;
export const RAD_PER_DEG = Math.PI / 180;
