//! A page's resolution, and how far it can be trusted.

use std::ops::RangeInclusive;

use annokit_common::Resolution;

use crate::{Page, tags};

/// No scanner or camera gives a document fewer or more pixels to the inch.
const PLAUSIBLE: RangeInclusive<f64> = 10.0..=20_000.0;
const NO_UNIT: u32 = 1;
const CENTIMETRE: u32 = 3;

/// What a page's [resolution](Page::resolution) rests on. Only on a [`Stated`](Self::Stated) one can a length in
/// inches be placed with confidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ResolutionBasis {
    /// The page states a plausible resolution.
    Stated,
    /// The page states none.
    Missing,
    /// The page gives only the shape of its pixels.
    Guessed,
    /// The page states fewer than 10 or more than 20,000 pixels to the inch. That is true of a microscope's picture,
    /// and of no document.
    Absurd,
}

impl Page<'_> {
    /// Pixels per inch along the stored axes, if the page states a value. See also
    /// [`resolution_basis`](Self::resolution_basis).
    ///
    /// With no unit, the resolutions of a fax are in inches. Any other unequal pair counts as [`Resolution::ASSUMED`]
    /// across, so that the page keeps its shape.
    pub fn stored_resolution(&self) -> Option<Resolution> {
        Some(self.read_resolution()?.0)
    }

    /// Pixels per inch as the page is shown.
    pub fn resolution(&self) -> Option<Resolution> {
        let stored = self.stored_resolution()?;
        Some(if self.orientation().transposes() { stored.transposed() } else { stored })
    }

    /// Whether the resolution is stated, guessed, absurd or missing.
    pub fn resolution_basis(&self) -> ResolutionBasis {
        self.read_resolution().map_or(ResolutionBasis::Missing, |(_, basis)| basis)
    }

    fn read_resolution(&self) -> Option<(Resolution, ResolutionBasis)> {
        let get = |id| self.directory.numbers(id).map(|[value]| value).filter(|&value| value > 0.0);
        let across = get(tags::X_RESOLUTION);
        let down = get(tags::Y_RESOLUTION);
        let x = across.or(down)?;
        let y = down.unwrap_or(x);
        let scale = match self.directory.integer(tags::RESOLUTION_UNIT) {
            Some(NO_UNIT) if x == y => return None,
            Some(NO_UNIT) if is_of_a_fax(x, y) => 1.0,
            Some(NO_UNIT) if is_of_a_fax(x * 2.54, y * 2.54) => 2.54,
            Some(NO_UNIT) => {
                let scale = Resolution::ASSUMED.x() / x;
                return Some((Resolution::new(x * scale, y * scale)?, ResolutionBasis::Guessed));
            }
            Some(CENTIMETRE) => 2.54,
            // One pixel an inch is what writers put when they do not know.
            _ if x == 1.0 && y == 1.0 => return None,
            _ => 1.0,
        };
        let resolution = Resolution::new(x * scale, y * scale)?;
        let is_plausible =
            PLAUSIBLE.contains(&resolution.x()) && PLAUSIBLE.contains(&resolution.y());
        Some((
            resolution,
            if is_plausible { ResolutionBasis::Stated } else { ResolutionBasis::Absurd },
        ))
    }
}

/// Standard, fine, superfine and ultrafine, in the metric series or in that of inches.
fn is_of_a_fax(x: f64, y: f64) -> bool {
    let is_among =
        |value: f64, series: &[f64]| series.iter().any(|each| (value / each - 1.0).abs() < 0.025);
    is_among(x, &[200.0, 400.0]) && is_among(y, &[100.0, 200.0, 400.0])
}
