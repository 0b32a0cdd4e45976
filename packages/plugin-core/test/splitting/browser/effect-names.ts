/** What the page can add to its scenes. The page itself can be loaded only in a browser. */
export const EFFECT_NAMES = [
  "copies of other colours",
  "blending",
  "instances and no indices",
  "shadows",
  "a mirror",
  "a probe",
  "glow",
  "a depth map",
] as const;
export type EffectName = (typeof EFFECT_NAMES)[number];
