//! Puts a list of labels into a scene. Every row is checked, and its place worked out, before any node changes.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use super::change::{Change, Edit, Site, apply};
use super::list::{Listed, list};
use super::parts::Index;
use super::{Label, LabelOptions, Labelled, spot, tidy};
use crate::catalog::Role;
use crate::findings::{Findings, quoted};
use crate::geometry::Geometry;
use crate::view::content::Loader;
use crate::view::graph::{Budget, Graph};
use crate::view::stage::Pin;
use crate::{Diagnostic, DisplayPolicy, Error, Limit, NodeKind, Resolver, Result, Scene};

/// How many faulty rows an error lists.
const MOST_FAULTS: usize = 20;

impl Scene<'_> {
    /// Adds labels to the scene's parts, and changes those whose rows came from [`labels`](Self::labels).
    ///
    /// A row that is the same as a label of the scene adds nothing. Fails, changing nothing, if a row names no
    /// part; the error lists such rows, each with the nearest names.
    ///
    /// ```
    /// use x3d_anno::{Label, LabelOptions, Scene};
    ///
    /// let mut scene = Scene::parse(b"#VRML V2.0 utf8\nDEF Lid Group { children Shape { geometry Box {} } }")?;
    /// let options = LabelOptions::default();
    /// let error = scene.put_labels(&[Label::new("Lib", "Lift here")], &options).unwrap_err();
    /// assert_eq!(error.message(), r#"label 1: no part is called "Lib" (nearest: "Lid")"#);
    ///
    /// scene.put_labels(&[Label::new("Lid", "Lift here")], &options)?;
    /// let mut labels = scene.labels(Default::default())?.labels;
    /// labels[0].text = "Do not lift".into();
    /// assert_eq!(scene.put_labels(&labels, &options)?.matched, 1);
    /// assert_eq!(scene.annotations().len(), 1);
    /// # Ok::<(), x3d_anno::Error>(())
    /// ```
    pub fn put_labels(&mut self, labels: &[Label], options: &LabelOptions) -> Result<Labelled> {
        let mut loader = Loader::new(None, options.view.limits);
        self.all_or_nothing(|scene| put(scene, labels, options, &mut loader))
    }

    /// [`put_labels`](Self::put_labels), with `resolver` to supply the scenes of Inline nodes.
    pub fn put_labels_with(
        &mut self,
        labels: &[Label],
        options: &LabelOptions,
        resolver: &mut Resolver<'_>,
    ) -> Result<Labelled> {
        let mut loader = Loader::new(Some(resolver), options.view.limits);
        self.all_or_nothing(|scene| put(scene, labels, options, &mut loader))
    }
}

fn put(
    scene: &mut Scene<'_>,
    rows: &[Label],
    options: &LabelOptions,
    loader: &mut Loader<'_, '_>,
) -> Result<Labelled> {
    options.view.limits.check(Limit::Marks, rows.len() as u64)?;
    // One instance's label cannot be taken out of a prototype, so there all go, and the rows bring theirs back.
    if options.replace && has_labels_in_prototypes(scene) {
        scene.strip();
    }
    let budget = Budget::new(scene, options.view.limits);
    let graph = Graph::new(scene, &budget);
    let found = Geometry::new(&graph).paths()?;
    let index = Index::new(&graph, &found);
    let listed = list(&graph, &index, &mut Findings::default())?;
    let mut planner = Planner {
        graph: &graph,
        index: &index,
        outcome: Labelled::default(),
        findings: Findings::default(),
        faults: Vec::new(),
    };
    let changes = planner.plan(rows, &listed, options, loader)?;
    let mut outcome = planner.outcome;
    outcome.warnings = planner.findings.finish("");
    apply(scene, &changes, options.replace)?;
    Ok(outcome)
}

fn has_labels_in_prototypes(scene: &Scene<'_>) -> bool {
    let holds = scene.leading_to(|id| scene.get(id).is_draft());
    scene.nodes().any(|node| node.kind() == NodeKind::Proto && holds[node.id.index()])
}

/// For each row, the label of the scene that it stands for: by its id, or else by being the same.
fn pair<'l>(rows: &[Label], listed: &'l [Listed]) -> Vec<Option<&'l Listed>> {
    let mut by_id: HashMap<_, _> =
        listed.iter().map(|old| (old.label.id.as_deref(), old)).collect();
    // A row that was copied has its original's id, and only the first keeps it.
    let mut pairs: Vec<_> = rows.iter().map(|row| by_id.remove(&row.id.as_deref())).collect();
    let mut unpaired: HashMap<_, Vec<_>> = HashMap::new();
    for old in listed.iter().rev().filter(|old| by_id.contains_key(&old.label.id.as_deref())) {
        unpaired.entry(likeness(&old.label)).or_default().push(old);
    }
    for (row, pair) in rows.iter().zip(&mut pairs).filter(|(_, pair)| pair.is_none()) {
        // Labels that differ only in their points are looked through, but not all of a huge number.
        const MOST_LOOKED_AT: usize = 64;
        let Some(alike) = unpaired.get_mut(&likeness(row)) else { continue };
        let mut latest = (0..alike.len()).rev().take(MOST_LOOKED_AT);
        *pair = latest.find(|&at| !has_moved(row, &alike[at].label)).map(|at| alike.remove(at));
    }
    pairs
}

/// All of a row but its point.
fn likeness(row: &Label) -> (String, String, &str, &str, DisplayPolicy) {
    (
        row.target.to_lowercase(),
        plain(&row.text),
        row.url.as_deref().unwrap_or(""),
        row.group.as_deref().unwrap_or(""),
        row.policy.unwrap_or(DisplayPolicy::Always),
    )
}

/// Text without what a spreadsheet would change of itself.
fn plain(text: &str) -> String {
    text.trim().replace("\r\n", "\n").replace('\r', "\n")
}

/// A spreadsheet may drop the last digits, so points that agree in single precision are the same.
fn is_near(a: [f64; 3], b: [f64; 3]) -> bool {
    let [a, b] = [a, b].map(DVec3::from);
    a.distance(b) <= 1e-6 * a.length()
}

fn has_moved(row: &Label, old: &Label) -> bool {
    let has_new_point = row.point.is_some_and(|new| old.point.is_none_or(|old| !is_near(new, old)));
    has_new_point || row.target.to_lowercase() != old.target.to_lowercase()
}

/// What a row changes of a label, with `None` or nothing for the rest.
fn difference(row: &Label, old: &Label) -> Edit {
    let changed = |new: &Option<String>, old: &Option<String>| {
        new.clone().filter(|new| old.as_deref().is_none_or(|old| old.trim() != new.trim()))
    };
    Edit {
        text: Some(row.text.clone()).filter(|text| plain(text) != plain(&old.text)),
        url: changed(&row.url, &old.url),
        group: changed(&row.group, &old.group),
        policy: row.policy.filter(|_| row.policy != old.policy),
    }
}

struct Planner<'p, 's> {
    graph: &'p Graph<'s>,
    index: &'p Index<'p, 's>,
    outcome: Labelled,
    findings: Findings,
    faults: Vec<String>,
}

impl<'s> Planner<'_, 's> {
    fn plan(
        &mut self,
        rows: &[Label],
        listed: &[Listed],
        options: &LabelOptions,
        loader: &mut Loader<'_, '_>,
    ) -> Result<Vec<Change>> {
        let pairs = pair(rows, listed);
        let mut fault_count = 0;
        for (number, (row, &old)) in (1..).zip(rows.iter().zip(&pairs)) {
            let wants_reason = self.faults.len() < MOST_FAULTS;
            if let Some(fault) = self.fault(row, old, wants_reason) {
                fault_count += 1;
                self.faults
                    .extend(wants_reason.then(|| format!("{}: {fault}", origin(row, number))));
            }
        }
        if fault_count > MOST_FAULTS {
            self.faults.push(format!("and {} more rows", fault_count - MOST_FAULTS));
        }
        if fault_count > 0 {
            return Err(Error::invalid_argument(self.faults.join("; ")));
        }

        let unplaced = rows
            .iter()
            .zip(&pairs)
            .filter(|&(row, &old)| row.point.is_none() && needs_site(row, old));
        let names: HashSet<_> =
            unplaced.filter_map(|(row, _)| Some(self.index.get(&row.target)?.0)).collect();
        let spots = spot::on_parts(self.graph, &Vec::from_iter(names), &options.view, loader)?;
        let mut changes = Vec::new();
        for (number, (row, old)) in (1..).zip(rows.iter().zip(pairs)) {
            let origin = origin(row, number);
            let site = needs_site(row, old).then(|| self.site(row, &origin, &spots)).transpose()?;
            match (old, site) {
                (Some(old), site) => {
                    self.outcome.matched += 1;
                    let edit = difference(row, &old.label);
                    changes.push(Change::Keep {
                        annotation: old.annotation,
                        target: old.target,
                        edit,
                        site,
                    });
                }
                (None, Some(site)) => {
                    self.outcome.added += 1;
                    changes.push(Change::Add { edit: difference(row, &Label::default()), site });
                }
                (None, None) => {
                    self.outcome.skipped += 1;
                    self.warn(
                        "x3d-label-blank",
                        format!("{origin}: it has no text and no URL, and was left out"),
                    );
                }
            }
        }
        Ok(changes)
    }

    fn warn(&mut self, code: &'static str, message: String) {
        self.findings.add(None, Diagnostic::warning(code, message));
    }

    /// Why a row cannot be used. Looking for like names is slow, so that is done only if the reason is wanted.
    fn fault(&self, row: &Label, old: Option<&Listed>, wants_reason: bool) -> Option<String> {
        if let Some(old) = old {
            let edit = difference(row, &old.label);
            let is_changed = edit != Edit::default() || has_moved(row, &old.label);
            if is_changed && old.is_in_prototype {
                return Some("this label comes from a prototype, so it changes only if all labels are replaced".into());
            }
            if edit.text.is_some() && self.graph.scene.get(old.annotation).is(Role::Grouping) {
                return Some("this label is a group of shapes, and takes no text".into());
            }
            if row.is_blank() && !old.label.is_blank() {
                return Some(
                    "this label would be left with no text and no URL (the policy NEVER hides one)"
                        .into(),
                );
            }
        }
        if !needs_site(row, old) {
            None
        } else if row.point.is_some_and(|point| !point.iter().all(|&n| (n as f32).is_finite())) {
            Some("the point is beyond what X3D can hold".into())
        } else if row.target.is_empty() {
            row.point.is_none().then(|| "it has no target and no point".into())
        } else if self.index.get(&row.target).is_none() {
            Some(if wants_reason { self.index.explain(&row.target) } else { String::new() })
        } else {
            None
        }
    }

    fn site(&mut self, row: &Label, origin: &str, spots: &HashMap<&'s str, DVec3>) -> Result<Site> {
        let graph = self.graph;
        let index = self.index;
        let part = index.get(&row.target);
        let holder = index.holder(part.map(|part| part.1));
        let from_world = |world: DVec3| holder.to_world.inverse().transform_point3(world);
        let mut point = row.point.map(|point| from_world(DVec3::from(point) * graph.unit));
        let mut remembered = None;
        if let Some((name, path)) = part {
            if index.repeated.contains(name) {
                self.warn(
                    "x3d-label-part",
                    format!(
                        "{origin}: several nodes are called {}; the first was labelled",
                        quoted(name)
                    ),
                );
            }
            if graph.scene.get(path.node).is(Role::Target) {
                let own = tidy(Pin::of(graph, &path.place).world / graph.unit);
                if row.point.is_none_or(|point| is_near(point, own)) {
                    return Ok(Site::Existing(path.node));
                }
            }
            point = point.or(spots.get(name).copied());
            if point.is_none() {
                let message = format!(
                    "{origin}: {} has no geometry that can be measured, so the label points at its origin",
                    quoted(name)
                );
                self.warn("x3d-label-part", message);
                point = Some(from_world(index.inner(path).translation));
            }
            remembered = (holder.node != Some(path.node)).then(|| name.to_owned());
        }
        let point = point.filter(|point| point.is_finite()).ok_or_else(|| {
            Error::invalid_argument(format!(
                "{origin}: the part is scaled to nothing, so no point lies on it"
            ))
        })?;
        Ok(Site::New { holder: holder.node, point: tidy(point / graph.unit), part: remembered })
    }
}

/// Whether the row is a new label, or moves an old one.
fn needs_site(row: &Label, old: Option<&Listed>) -> bool {
    match old {
        Some(old) => has_moved(row, &old.label),
        None => !row.is_blank(),
    }
}

fn origin(row: &Label, number: usize) -> String {
    row.origin.clone().unwrap_or_else(|| format!("label {number}"))
}
