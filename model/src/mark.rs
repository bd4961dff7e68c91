use crate::{
    Color, Dash, Error, Kind, LineEnd, Link, Picture, Point, Rect, Result, ReviewState, Stroke,
    TextStyle, Timestamp,
};

/// One annotation. Its [`Kind`] says which fields draw it: the fill first, then the picture or text, then the stroke.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Mark {
    /// What it is.
    pub kind: Kind,
    /// Its box on the page before any [`rotation`](Self::rotation). With paths, the box round their points.
    pub bounds: Rect<f64>,
    /// What it says, with `\n` for line ends. Where the kind draws no text, this is a comment.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "String::is_empty"))]
    pub text: String,
    /// How the text is drawn; the default style if `None`.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub style: Option<TextStyle>,
    /// Runs of points on the page.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub paths: Vec<Vec<Point<f64>>>,
    /// The line or border.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub stroke: Option<Stroke>,
    /// The colour inside. See [`effective_fill`](Self::effective_fill) for the kinds that always have one.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub fill: Option<Color>,
    /// Whether it multiplies with what is under it, as a marker pen does.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub highlighting: bool,
    /// From 0, solid, to 1, invisible. A redaction is solid whatever this says.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub transparency: f64,
    /// Degrees anticlockwise by which the whole mark turns about the centre of its bounds, as measured on paper.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub rotation: f64,
    /// Whether a note shows as an icon. Bounds too small for an icon give its top left corner.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub collapsed: bool,
    /// The image of an image or form mark.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub picture: Option<Picture>,
    /// Where it shows.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub visibility: Visibility,
    /// Whether its source let only some people see it.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub restricted: bool,
    /// Where a click leads.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub link: Option<Link>,
    /// What its source calls it: an index, a GUID or a name.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub id: Option<String>,
    /// The named set it belongs to.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub group: Option<String>,
    /// Who made it.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub author: Option<String>,
    /// Who changed it last.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub editor: Option<String>,
    /// When it was made.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub created: Option<Timestamp>,
    /// When it was last changed.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub modified: Option<Timestamp>,
    /// What it is about, in a few words. A viewer shows this above its text.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub subject: Option<String>,
    /// The [`id`](Self::id) of the mark on the same page that it answers. A viewer shows a reply with that mark.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub reply_to: Option<String>,
    /// A reviewer's verdict.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub state: Option<ReviewState>,
}

/// Where a [`Mark`] shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Visibility {
    /// On screen and in print.
    #[default]
    Always,
    /// On screen, but not in print.
    ViewOnly,
    /// In print, but not on screen.
    PrintOnly,
    /// Nowhere.
    Hidden,
}

impl Visibility {
    /// Whether a viewer shows the mark.
    pub fn on_screen(self) -> bool {
        matches!(self, Self::Always | Self::ViewOnly)
    }

    /// Whether the mark is printed.
    pub fn in_print(self) -> bool {
        matches!(self, Self::Always | Self::PrintOnly)
    }
}

impl Mark {
    /// A mark with no line, fill or text yet. The bounds may have their corners either way round.
    ///
    /// A shape that still has none of them when it is added to an `annokit` document gets a black line there.
    pub fn new(kind: Kind, bounds: Rect<f64>) -> Self {
        Self {
            kind,
            bounds: bounds.normalized(),
            text: String::new(),
            style: None,
            paths: Vec::new(),
            stroke: None,
            fill: None,
            highlighting: false,
            transparency: 0.0,
            rotation: 0.0,
            collapsed: false,
            picture: None,
            visibility: Visibility::Always,
            restricted: false,
            link: None,
            id: None,
            group: None,
            author: None,
            editor: None,
            created: None,
            modified: None,
            subject: None,
            reply_to: None,
            state: None,
        }
    }

    /// A mark along `paths`, with its bounds round them.
    pub fn along(kind: Kind, paths: Vec<Vec<Point<f64>>>) -> Self {
        let bounds = Rect::around(paths.iter().flatten().copied()).unwrap_or_default();
        Self { paths, ..Self::new(kind, bounds) }
    }

    /// Moves the mark, with its paths, by this many page pixels.
    pub fn translate(&mut self, across: f64, down: f64) {
        let Rect { left, top, right, bottom } = self.bounds;
        self.bounds = Rect::new(left + across, top + down, right + across, bottom + down);
        for point in self.paths.iter_mut().flatten() {
            point.x += across;
            point.y += down;
        }
    }

    /// The fill that is drawn: without one, a redaction is black, a highlight or note yellow. Open paths have none.
    pub fn effective_fill(&self) -> Option<Color> {
        match self.kind {
            Kind::Line | Kind::Ink | Kind::Polyline | Kind::Point => None,
            Kind::Redaction => self.fill.or(Some(Color::BLACK)),
            Kind::Highlight | Kind::Note => self.fill.or(Some(Color::rgb(255, 255, 0))),
            _ => self.fill,
        }
    }

    /// The line or border that is drawn: without one, an OCR region has a dashed blue frame.
    pub fn effective_stroke(&self) -> Option<Stroke> {
        if self.stroke.is_none() && self.kind == Kind::OcrRegion {
            return Some(Stroke { dash: Dash::Dashed, ..Stroke::new(Color::rgb(0, 0, 255), 2.0) });
        }
        self.stroke
    }

    /// Whether it is drawn by multiplying: always for a highlight, never for a redaction.
    pub fn multiplies(&self) -> bool {
        self.kind == Kind::Highlight || (self.highlighting && self.kind != Kind::Redaction)
    }

    /// Whether it is a redaction, or a filled rectangle, ellipse or polygon that nothing shows through.
    ///
    /// In formats with no redaction of their own, this is how people hid things.
    pub fn is_opaque_shape(&self) -> bool {
        let shape = matches!(self.kind, Kind::Rectangle | Kind::Ellipse | Kind::Polygon);
        self.kind == Kind::Redaction
            || (shape && self.fill.is_some() && !self.highlighting && self.transparency <= 0.0)
    }

    /// Fails if a number is not finite or out of range, or if a kind that needs a path has none.
    pub fn check(&self) -> Result<()> {
        // Every 32-bit coordinate passes, and so does any sum of two.
        const FARTHEST: f64 = 1e10;
        let require = |holds: bool, expected: &str| {
            if holds {
                Ok(())
            } else {
                Err(Error::malformed(format!("{}: expected {expected}", self.kind)))
            }
        };
        let near = |point: &Point<f64>| point.x.abs() <= FARTHEST && point.y.abs() <= FARTHEST;
        let is_length = |length: f64| (0.0..=FARTHEST).contains(&length);
        require(self.bounds.corners().iter().all(near), "finite bounds")?;
        require(self.paths.iter().flatten().all(near), "finite points")?;
        require(self.rotation.is_finite(), "a finite rotation")?;
        require((0.0..=1.0).contains(&self.transparency), "a transparency from 0 to 1")?;
        require(
            !self.kind.needs_path() || self.paths.iter().any(|path| !path.is_empty()),
            "a path",
        )?;
        if let Some(stroke) = &self.stroke {
            require(is_length(stroke.width), "a finite line width of 0 or more")?;
            for end in [stroke.start, stroke.end] {
                require(
                    !matches!(end, LineEnd::Arrow(length) if !is_length(length)),
                    "a finite arrowhead",
                )?;
            }
        }
        if let Some(style) = &self.style {
            require(style.size > 0.0 && is_length(style.size), "a finite font size above 0")?;
            require(style.quarter_turns < 4, "0 to 3 quarter turns")?;
        }
        Ok(())
    }
}
