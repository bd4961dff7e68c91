//! CIE L\*a\*b\* to sRGB. The file's white becomes the screen's, as when paper is looked at.

/// From XYZ, each as a share of D50's white, to linear sRGB, with Bradford's adaptation.
const TO_RGB: [[f32; 3]; 3] = [
    [3.021_726, -1.616_867, -0.404_859],
    [-0.943_748, 1.916_141, 0.027_607],
    [0.069_371, -0.228_991, 1.159_62],
];

/// Rounding to 8 bits takes the purest colours of sRGB about this far out of it.
const ROUNDING: f32 = 0.05;

/// Levels from 0 to 65535, and whether the colour lay well outside sRGB. `lightness` runs from 0 to 100.
pub(crate) fn to_srgb(lightness: f32, a: f32, b: f32) -> ([u16; 3], bool) {
    let middle = (lightness + 16.0) / 116.0;
    let [x, y, z] = [middle + a / 500.0, middle, middle - b / 200.0].map(expand);
    let linear = TO_RGB.map(|row| row[0] * x + row[1] * y + row[2] * z);
    let is_clipped = linear.iter().any(|level| !(-ROUNDING..=1.0 + ROUNDING).contains(level));
    // The cast clamps.
    (linear.map(|level| (gamma(level) * 65535.0 + 0.5) as u16), is_clipped)
}

/// A cube, but for a straight part near black.
fn expand(root: f32) -> f32 {
    const KNEE: f32 = 6.0 / 29.0;
    if root > KNEE { root * root * root } else { 3.0 * KNEE * KNEE * (root - 4.0 / 29.0) }
}

fn gamma(linear: f32) -> f32 {
    if linear > 0.003_130_8 { 1.055 * linear.powf(1.0 / 2.4) - 0.055 } else { 12.92 * linear }
}
