// A coordinate as it is typed. The axes are meters east, meters north, latitude and longitude.
export const EXAMPLES = ["-12.5, or as 30 ft W", "-12.5, or as 30 ft S", "38.8106, or as 38 48 38.2 N", "-119.7624, or as 119 45 44.6 W"];
const SIDES = ["ew", "ns", "ns", "ew"];
const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;
const LENGTH = new RegExp(`^${NUMBER} *(m|ft|feet|['′’])?$`);
const ANGLE = new RegExp(`^${NUMBER}(?:[ °:-]+${NUMBER}(?:[ '′’:-]+${NUMBER})?)?[ °'′’"″”]*$`);

function meters(text) {
  const [, digits, unit = "m"] = text.match(LENGTH) ?? [];
  return digits * (unit === "m" ? 1 : 0.3048);
}

function degrees(text) {
  const [, whole, minutes = 0, seconds = 0] = text.match(ANGLE) ?? [];
  return minutes < 60 && seconds < 60 ? Number(whole) + minutes / 60 + seconds / 3600 : NaN;
}

// NaN if it cannot be read.
export function readCoordinate(text, axis) {
  const [, sign, size, side] = text.trim().toLowerCase().match(/^([-−+]?)(.*?) *([nsew]?)$/);
  if (!SIDES[axis].includes(side)) return NaN;
  const isNegative = /[-−]/.test(sign);
  if (isNegative && /[ne]/.test(side)) return NaN;
  return (axis < 2 ? meters : degrees)(size) * (isNegative || /[sw]/.test(side) ? -1 : 1);
}
