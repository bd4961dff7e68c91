//! Breaks shaped text into lines, and finds the size at which they fit a box.

use std::ops::Range;

use super::{Cluster, ShapedText};

/// A word is broken across lines only if keeping it whole would shrink the text below this share of its size.
const LEAST_SHRINK_FOR_WHOLE_WORDS: f64 = 0.6;
/// Keeps rounding from pushing the last word of an exactly fitting line onto the next.
const SLACK: f64 = 1.0 + 1e-9;

#[derive(Clone, Debug)]
pub(crate) struct Line {
    clusters: Range<usize>,
    pub(crate) width: f64,
}

/// A cluster with the width that it has at its place in a line.
#[derive(Debug)]
pub(crate) struct Placed<'a> {
    pub(crate) cluster: &'a Cluster,
    pub(crate) advance: f64,
}

impl ShapedText {
    /// Width and height with a line for each paragraph.
    pub(crate) fn natural_size(&self) -> (f64, f64) {
        self.size_of(&self.wrap(f64::INFINITY, false))
    }

    /// The largest em size up to `wanted` at which all the text is inside the box, and its lines at that size.
    pub(crate) fn fit(
        &self,
        wanted: f64,
        width: f64,
        height: f64,
        wraps: bool,
    ) -> (f64, Vec<Line>) {
        let unwrapped = self.wrap(f64::INFINITY, false);
        let (natural_width, natural_height) = self.size_of(&unwrapped);
        let surely_fits = wanted.min(width / natural_width).min(height / natural_height);
        if !wraps || surely_fits == wanted {
            return (surely_fits, unwrapped);
        }
        let largest = |breaks_words| {
            let attempt = |size: f64| {
                let lines = self.wrap(width / size * SLACK, breaks_words);
                let (across, down) = self.size_of(&lines);
                let fits = across * size <= width * SLACK && down * size <= height * SLACK;
                fits.then_some((size, lines))
            };
            attempt(wanted).unwrap_or_else(|| {
                let mut best = (surely_fits, unwrapped.clone());
                let mut too_large = wanted;
                // Halving the ratio twelve times leaves under 1% of any that can occur.
                for _ in 0..12 {
                    let size = (best.0 * too_large).sqrt();
                    match attempt(size) {
                        Some(better) => best = better,
                        None => too_large = size,
                    }
                }
                best
            })
        };
        let whole_words = largest(false);
        if whole_words.0 >= wanted * LEAST_SHRINK_FOR_WHOLE_WORDS {
            return whole_words;
        }
        let broken = largest(true);
        if whole_words.0 >= broken.0 * LEAST_SHRINK_FOR_WHOLE_WORDS { whole_words } else { broken }
    }

    /// A line's clusters from left to right, by rule L2 of the Unicode bidirectional algorithm.
    pub(crate) fn in_visual_order(&self, line: &Line) -> Vec<Placed<'_>> {
        // Tab stops count from where reading begins, so the widths are settled before the order changes.
        let mut placed: Vec<_> = self.place(line.clusters.clone()).collect();
        let highest = placed.iter().map(|each| each.cluster.level).max().unwrap_or(0);
        for level in (1..=highest).rev() {
            placed.split_mut(|each| each.cluster.level < level).for_each(<[_]>::reverse);
        }
        placed
    }

    /// These clusters as a line, in reading order.
    fn place(&self, clusters: Range<usize>) -> impl Iterator<Item = Placed<'_>> {
        let mut x = 0.0;
        self.clusters[clusters].iter().map(move |cluster| {
            let advance = cluster.advance_from(x);
            x += advance;
            Placed { cluster, advance }
        })
    }

    fn width_of(&self, clusters: Range<usize>) -> f64 {
        self.place(clusters).map(|placed| placed.advance).sum()
    }

    fn size_of(&self, lines: &[Line]) -> (f64, f64) {
        let widest = lines.iter().map(|line| line.width).fold(0.0, f64::max);
        (widest, lines.len() as f64 * self.metrics().line_height())
    }

    fn wrap(&self, width: f64, breaks_words: bool) -> Vec<Line> {
        let mut lines = Vec::new();
        for paragraph in &self.paragraphs {
            let mut start = paragraph.start;
            let mut used = 0.0;
            // The last place where this line may end.
            let mut opportunity = None;
            for index in paragraph.clone() {
                let cluster = &self.clusters[index];
                if cluster.may_start_line && index > start {
                    opportunity = Some(index);
                }
                // Spaces hang past the edge, and every line takes at least one cluster.
                while !cluster.is_space
                    && index > start
                    && used + cluster.advance_from(used) > width
                {
                    let forced = breaks_words.then_some(index);
                    let Some(end) = opportunity.take().or(forced) else { break };
                    lines.push(self.line(start..end));
                    start = end;
                    used = self.width_of(start..index);
                }
                used += cluster.advance_from(used);
            }
            lines.push(self.line(start..paragraph.end));
        }
        lines
    }

    fn line(&self, mut clusters: Range<usize>) -> Line {
        while !clusters.is_empty() && self.clusters[clusters.end - 1].is_space {
            clusters.end -= 1;
        }
        let width = self.width_of(clusters.clone());
        Line { clusters, width: if width > 0.0 { width } else { 0.0 } }
    }
}

#[cfg(test)]
mod tests {
    use annokit_model::TextStyle;

    use super::*;
    use crate::Fonts;

    fn shape(text: &str) -> ShapedText {
        ShapedText::new(text, &TextStyle::default(), &Fonts::built_in()).unwrap()
    }

    /// Each line's characters from left to right, in a box this many ems wide.
    fn set(text: &str, width: f64) -> Vec<String> {
        let shaped = shape(text);
        let spell = |line| {
            shaped.in_visual_order(line).iter().map(|c| &text[c.cluster.text.clone()]).collect()
        };
        shaped.fit(1.0, width, 100.0, true).1.iter().map(spell).collect()
    }

    #[test]
    fn wraps_at_spaces_and_at_every_kind_of_line_end() {
        assert_eq!(set("one two three", 4.0), ["one two", "three"]);
        assert_eq!(set("a\r\nb\rc\n\nd", 4.0), ["a", "b", "c", "", "d"]);
    }

    #[test]
    fn japanese_breaks_between_characters_but_not_before_a_full_stop() {
        let each = shape("日").natural_size().0;
        assert_eq!(set("日本語。日本", 3.5 * each), ["日本", "語。日", "本"]);
    }

    #[test]
    fn hebrew_runs_backwards_round_its_numbers_and_wraps_in_reading_order() {
        assert_eq!(set("אבג 12 דה", 100.0), ["הד 12 גבא"]);
        assert_eq!(set("ab אבג cd", 100.0), ["ab גבא cd"]);
        assert_eq!(set("אבג דהו", 2.0), ["גבא", "והד"]);
    }

    #[test]
    fn tabs_reach_to_the_next_stop() {
        let width = |text| shape(text).natural_size().0;
        let stop = width("xxxxxxxx");
        for (text, stops) in [("i\tA", 1.0), ("Name\tA", 1.0), ("\t\tA", 2.0), ("xxxxxxxx\tA", 2.0)]
        {
            assert!((width(text) - stops * stop - width("A")).abs() < 1e-6, "{text}");
        }
    }

    #[test]
    fn arabic_letters_join() {
        let alone = shape("ب").glyphs[0].id;
        let joined = shape("ببب");
        assert_eq!(joined.glyphs.len(), 3);
        assert!(joined.glyphs.iter().all(|glyph| glyph.id != alone));
    }

    #[test]
    fn a_word_shrinks_a_little_rather_than_break_but_not_a_lot() {
        let width = shape("Approved").natural_size().0;
        assert_eq!(set("Approved", width * 0.9), ["Approved"]);
        assert_eq!(set("Approved", width * 0.3).concat(), "Approved");
        assert!(set("Approved", width * 0.3).len() > 2);
    }

    #[test]
    fn text_always_fits() {
        let shaped = shape(&"lorem ipsum dolor ".repeat(40));
        for wraps in [false, true] {
            let (size, lines) = shaped.fit(12.0, 90.0, 30.0, wraps);
            let (across, down) = shaped.size_of(&lines);
            assert!(across * size <= 90.001 && down * size <= 30.001);
            assert!(across * size > 80.0, "no smaller than it has to be");
        }
    }
}
