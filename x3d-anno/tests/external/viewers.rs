//! Burned scenes as X_ITE and view3dscene draw them. Cards are found in the pictures by the colour of their paper.

use x3d_anno::Rect;

use super::*;

const WIDTH: usize = 800;
const PAPER: [u8; 3] = [255, 255, 224];
/// The frame takes a pixel from each side of the paper, and smoothing may take another.
const TOLERANCE: f64 = 3.0;

/// Burns `scene` into `folder`.
fn burn_into(folder: &Path, mut scene: Scene<'_>) -> PathBuf {
    scene.burn(&ViewOptions::default()).unwrap();
    save(&scene, Encoding::Xml, folder)
}

/// Carries out the steps that `photograph.js` describes, and gives the bound viewpoint after each.
fn in_x_ite(scene: &Path, steps: &[&str]) -> Vec<String> {
    let tool = PathBuf::from(std::env::var_os("X3D_SHOT_DIR").expect("X3D_SHOT_DIR is not set"));
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/external/photograph.js");
    let mut node = Command::new("node");
    node.env("NODE_PATH", tool.join("node_modules")).current_dir(scene.parent().unwrap());
    let (printed, _) = run(node.arg(script).arg(scene).args(steps));
    printed.lines().map(String::from).collect()
}

struct Picture(Vec<[u8; 3]>);

impl Picture {
    fn open(path: &Path) -> Self {
        let raw = path.with_extension("rgb");
        run(Command::new("convert").arg(path).args(["-alpha", "off", "-depth", "8"]).arg(&raw));
        Self(std::fs::read(raw).unwrap().as_chunks().0.to_vec())
    }

    fn is_paper(&self, at: usize) -> bool {
        self.0.get(at).is_some_and(|pixel| pixel.iter().zip(PAPER).all(|(a, b)| a.abs_diff(b) < 4))
    }

    /// The box of each patch of paper that is more than the inside of a letter.
    fn cards(&self) -> Vec<Rect<f64>> {
        let mut seen = vec![false; self.0.len()];
        let mut cards = Vec::new();
        for start in 0..self.0.len() {
            let mut patch = Vec::new();
            let mut waiting = vec![start];
            while let Some(at) = waiting.pop() {
                if self.is_paper(at) && !std::mem::replace(&mut seen[at], true) {
                    patch.push(x3d_anno::Point::new((at % WIDTH) as f64, (at / WIDTH) as f64));
                    waiting.extend([
                        at + 1,
                        at + WIDTH,
                        at.wrapping_sub(1),
                        at.wrapping_sub(WIDTH),
                    ]);
                }
            }
            let extent = Rect::around(patch).filter(|extent| extent.height() > 15.0);
            cards.extend(
                extent.map(|b| Rect::new(b.left - 1.0, b.top - 1.0, b.right + 2.0, b.bottom + 2.0)),
            );
        }
        cards
    }

    /// Whether the margin is paper all the way round, so that nothing covers the card and its text stays inside.
    fn has_clean_margin(&self, card: Rect<f64>) -> bool {
        let Rect { left, top, right, bottom } = card.map(|edge| edge as usize);
        let across = (left + 2..right - 2).flat_map(|x| [(x, top + 2), (x, bottom - 3)]);
        let down = (top + 2..bottom - 2).flat_map(|y| [(left + 2, y), (right - 3, y)]);
        across.chain(down).all(|(x, y)| self.is_paper(y * WIDTH + x))
    }

    /// The blank columns at the right of a card.
    fn slack(&self, card: Rect<f64>) -> usize {
        let Rect { left, top, right, bottom } = card.map(|edge| edge as usize);
        let is_blank = |&x: &usize| (top + 2..bottom - 2).all(|y| self.is_paper(y * WIDTH + x));
        (left..right - 2).rev().take_while(is_blank).count()
    }

    /// Every label that `scene` shows from `viewpoint` is drawn whole in the box that the layout gave it.
    #[track_caller]
    fn assert_shows(&self, scene: &Scene<'_>, viewpoint: &str) {
        let mut view = ViewOptions::default();
        view.viewpoint = Some(viewpoint.into());
        let shown = scene.evaluate(&view).unwrap().shown;
        let cards = self.cards();
        assert_eq!(cards.len(), shown.len(), "from {viewpoint}: {cards:?}");
        for label in shown.iter().map(|shown| shown.label) {
            let is_there = |card: &&Rect<f64>| {
                let mut pairs = card.corners().into_iter().zip(label.corners());
                pairs.all(|(a, b)| (a.x - b.x).abs().max((a.y - b.y).abs()) <= TOLERANCE)
            };
            let card = cards.iter().find(is_there);
            let card = *card
                .unwrap_or_else(|| panic!("from {viewpoint}, {label:?} is not among {cards:?}"));
            assert!(self.has_clean_margin(card), "from {viewpoint}, {card:?} is not whole");
            assert!(self.slack(card) < 12, "from {viewpoint}, {card:?} is wider than its text");
        }
    }
}

/// A label's box has the same size from every viewpoint, and the boxes are apart, so this shows that of the cards.
#[test]
#[ignore = "needs ../shared/samples, Chromium, ImageMagick, and X_ITE in the folder that X3D_SHOT_DIR names"]
fn x_ite_draws_every_card_of_the_cessna_whole_and_apart_from_all_four_viewpoints() {
    let folder = tempfile::tempdir().unwrap();
    let scene = sample("../models/annotated-cessna.x3d");
    let viewpoints = ["Main", "Rear", "Near", "Far"];
    let steps =
        viewpoints.map(|name| [format!("view:{name}"), format!("save:{name}.png")]).concat();
    in_x_ite(
        &burn_into(folder.path(), scene.clone()),
        &steps.iter().map(String::as_str).collect::<Vec<_>>(),
    );
    let mut first_sizes = None;
    for name in viewpoints {
        let picture = Picture::open(&folder.path().join(format!("{name}.png")));
        picture.assert_shows(&scene, name);
        let mut widths: Vec<_> = picture.cards().iter().map(|card| card.width()).collect();
        widths.sort_by(f64::total_cmp);
        let first = first_sizes.get_or_insert(widths.clone());
        assert_eq!(widths.len(), 10);
        assert!(first.iter().zip(&widths).all(|(a, b)| (a - b).abs() <= 2.0), "{name}: {widths:?}");
    }
}

#[test]
#[ignore = "needs Chromium, ImageMagick, and X_ITE in the folder that X3D_SHOT_DIR names"]
fn in_x_ite_the_pointer_shows_labels_and_still_follows_the_authors_anchor() {
    let folder = tempfile::tempdir().unwrap();
    let scene = Scene::parse(
        br##"#X3D V4.0 utf8
        PROFILE Immersive COMPONENT Annotation:1
        NavigationInfo { transitionType "TELEPORT" }
        DEF One Viewpoint {} DEF Two OrthoViewpoint { fieldOfView [ -6 -6 6 6 ] }
        Anchor { url "#Two" children Group { children [ DEF Box Shape { geometry Box {} }
          AnnotationTarget { referencePoint 0 1 1 annotations TextAnnotation { displayPolicy "POINTER_OVER" text "Tip" } } ] } }
        Transform { translation 3 0 0 children [ USE Box
          AnnotationTarget { annotations TextAnnotation { displayPolicy "POINTER_ACTIVATE" text "Clicked" } } ] }"##,
    );
    let steps = [
        "save:0.png",
        "hover:400,220",
        "save:1.png",
        "hover:640,340",
        "save:2.png",
        "click:640,340",
        "save:3.png",
        "click:400,320",
        "save:4.png",
    ];
    let bound = in_x_ite(&burn_into(folder.path(), scene.unwrap()), &steps);
    assert_eq!(bound[6..], ["One", "Two", "Two"]);
    let columns = [0, 1, 2, 3, 4].map(|number| {
        let cards = Picture::open(&folder.path().join(format!("{number}.png"))).cards();
        cards.iter().map(|card| ((card.width() - 10.0) / 8.0).round()).sum::<f64>()
    });
    assert_eq!(columns, [0.0, 3.0, 0.0, 7.0, 7.0]);
}

#[test]
#[ignore = "needs ../shared/samples, view3dscene, xvfb-run and ImageMagick"]
fn view3dscene_draws_a_burned_scene_without_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let warnings = |path: &Path| run(Command::new("tovrmlx3d").arg(path)).1;
    let mut scene = Scene::parse(EXAMPLE).unwrap();
    let unburned = save(&scene, Encoding::Xml, folder.path());
    assert_ne!(warnings(&unburned), "", "it should object to the draft's nodes");
    scene.burn(&ViewOptions::default()).unwrap();
    for encoding in [Encoding::Xml, Encoding::Classic] {
        assert_eq!(warnings(&save(&scene, encoding, folder.path())), "");
    }

    let scene = sample("../models/annotated-cessna.x3d");
    let picture = folder.path().join("view.png");
    let mut viewer = Command::new("xvfb-run");
    viewer
        .args(["-a", "view3dscene", "--geometry", "800x600"])
        .arg(burn_into(folder.path(), scene.clone()));
    run(viewer.args(["--screenshot", "0"]).arg(&picture));
    Picture::open(&picture).assert_shows(&scene, "Main");
}
