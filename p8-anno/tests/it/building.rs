use p8_anno::*;

use crate::support::*;

type Builder = AnnotationBuilder;

const BOX: Bounds<Inches> = Bounds::inches(1.0, 2.0, 3.0, 0.5);

fn at(x: f64, y: f64) -> Point<Inches> {
    Point::new(Inches(x), Inches(y))
}

/// One of each type, in the order of `Class::ALL`.
pub(crate) fn every_type() -> Vec<Annotation> {
    let inches = [at(1.0, 1.0), at(2.5, 1.25), at(2.0, 3.0)];
    let pixels = inches.map(|point| point.map(|it| Pixels(it.0 * 200.0)));
    let builders = [
        Builder::arrow(inches[0], inches[1]),
        Builder::highlight(BOX),
        Builder::pen(inches),
        Builder::stamp(BOX, "PAID"),
        Builder::sticky_note(BOX, "a\nb"),
        Builder::text_box(BOX, ""),
        Builder::highlight_polygon(pixels),
        Builder::line(inches[0], inches[1]),
        Builder::open_polygon(pixels),
        Builder::oval(BOX),
        Builder::polygon(pixels),
        Builder::rectangle(BOX),
        Builder::redaction(BOX),
        Builder::redaction_polygon(pixels),
        Builder::polygon_ext(inches),
        Builder::open_polygon_ext(inches),
        Builder::highlight_polygon_ext(inches),
        Builder::redaction_polygon_ext(inches),
        Builder::image_stamp(BOX, "seal.png"),
        Builder::note(BOX, "😀"),
        Builder::annot_info("info"),
        Builder::page_rotation(90.0),
    ];
    builders
        .map(|builder| builder.created(Timestamp::UNIX_EPOCH).build().expect("an annotation"))
        .into()
}

#[test]
fn every_type_is_valid_and_reads_back() {
    let built = every_type();
    assert_eq!(built.iter().filter_map(|it| it.kind.class()).collect::<Vec<_>>(), Class::ALL);
    let list = Document::list(built);
    let reread = parse(&utf8(list.write()));
    assert_eq!((reread.validate(), &reread), (vec![], &list));
}

#[test]
fn the_viewers_form() {
    let id = "{00000000-0000-0000-0000-0000000000AB}";
    let date = "2011-08-16T17:29:48.0000000-07:00";
    let points =
        [(30.0, 10.4), (50.0, 40.0), (9.6, 25.0)].map(|(x, y)| Point::new(x, y).map(Pixels));
    let polygon = Builder::polygon(points).id(id.parse().unwrap()).created(date.parse().unwrap());
    let polygon = polygon
        .creator("a&b")
        .page(PageNumber::in_elements(2))
        .number(7)
        .color(Color::rgb(1, 2, 3));
    let expected = format!(
        "<FnAnno>\n\t<PropDesc F_ANNOTATEDID=\"{id}\" F_CLASSID=\"{{A91E5DF2-6B7B-11D1-B6D7-00609705F027}}\" \
         F_CLASSNAME=\"Proprietary\" F_CREATOR=\"a&amp;b\" F_ENTRYDATE=\"{date}\" F_HEIGHT=\"30\" F_ID=\"{id}\" F_LEFT=\"10\" \
         F_LINE_COLOR=\"197121\" F_LINE_WIDTH=\"4\" F_MODIFYDATE=\"{date}\" F_MULTIPAGETIFFPAGENUMBER=\"0\" F_NAME=\"-2-7\" \
         F_PAGENUMBER=\"2\" F_SUBCLASS=\"v1-Polygon\" F_TEXT_BACKMODE=\"2\" F_TOP=\"10\" F_WIDTH=\"40\">\n\
         \t\t<F_CUSTOM_BYTES/>\n\t\t<F_POINTS> 30 10 50 40 10 25</F_POINTS>\n\t\t<F_TEXT/>\n\t</PropDesc>\n</FnAnno>"
    );
    assert_eq!(utf8(polygon.build().unwrap().write()), expected);
}

#[test]
fn ids_repeat_only_when_everything_does() {
    let id = |builder: Builder| builder.build().unwrap().id.unwrap();
    let dated = || Builder::oval(BOX).created(Timestamp::UNIX_EPOCH);
    assert_eq!(id(dated()), id(dated()));
    let others = [
        dated(),
        dated().number(1),
        dated().id_seed("1"),
        dated().text("1"),
        Builder::oval(BOX),
        Builder::oval(BOX),
    ];
    assert_eq!(others.map(id).into_iter().collect::<std::collections::BTreeSet<_>>().len(), 6);
}

#[test]
fn a_long_pen_is_simplified_and_says_so() {
    let spiral = |count: u32| {
        (0..count)
            .map(|step| f64::from(step) / 100.0)
            .map(|turn| at(4.0 + turn.cos() * turn / 10.0, 4.0 + turn.sin() * turn / 10.0))
    };
    assert_eq!(Builder::pen(spiral(300)).build().unwrap().warnings(), []);
    let built = Builder::pen(spiral(2000)).build().unwrap();
    assert_eq!(codes(built.warnings()), ["p8-pen-simplified"]);
    let Kind::Pen(pen) = built.kind else { panic!() };
    assert_eq!(pen.points.len(), Pen::MAX_POINTS);
    let given: Vec<_> = spiral(2000).map(|point| Cell::from_inches(point, pen.bounds)).collect();
    assert_eq!((pen.points.first(), pen.points.last()), (given.first(), given.last()));
    let plain = |cell: Point<Cell>| cell.map(|it| f64::from(it.0));
    for point in given.into_iter().map(plain) {
        let is_near = |pair: &[Point<Cell>]| {
            let a = plain(pair[0]);
            let b = plain(pair[1]);
            // Within the ellipse that has the segment's ends as foci, and 1.5 cells as its half width.
            let detour =
                (point.x - a.x).hypot(point.y - a.y) + (point.x - b.x).hypot(point.y - b.y);
            detour <= (a.x - b.x).hypot(a.y - b.y).hypot(3.0)
        };
        assert!(pen.points.windows(2).any(is_near), "{point:?}");
    }
}

#[test]
fn settings_reach_their_attributes() {
    let green = Color::rgb(0, 1, 0);
    let blue = Color::rgb(0, 0, 1);
    let stamp = Builder::stamp(BOX, "a")
        .color(green)
        .fill(blue)
        .line_width(Pixels(0.2))
        .line_style(LineStyle::Dot);
    let stamp = stamp
        .font(Font::new("Times", 9.6))
        .rotation(-90.2)
        .view_option(ViewOption::ViewOnly)
        .ordinal(4);
    let written = utf8(stamp.custom_bytes([1, 2]).build().unwrap().write()).replace('"', "");
    let expected = "F_FORECOLOR=256 F_BACKCOLOR=65536 F_TEXT_BACKMODE=2 F_HASBORDER=true F_BORDER_WIDTH=1 F_BORDER_STYLE=2 \
                    F_FONT_NAME=Times F_FONT_SIZE=10 F_FONT_BOLD=false F_ROTATION=270 F_VIEWOPTION=1 F_ORDINAL=4";
    for setting in expected.split(' ') {
        assert!(written.contains(&format!(" {setting} ")), "{setting} in {written}");
    }
    assert!(written.contains("<F_CUSTOM_BYTES>1 2<"));
}

#[test]
fn what_would_not_conform_is_refused() {
    for (builder, reason) in [
        (Builder::oval(BOX).rotation(10.0), "v1-Oval has no rotation"),
        (Builder::redaction(BOX).back_mode(BackMode::Transparent), "no see-through form"),
        (Builder::oval(BOX).page(PageNumber::in_elements(0)), "F_PAGENUMBER"),
        (Builder::oval(BOX).page(PageNumber::in_tiff(40_000)), "F_MULTIPAGETIFFPAGENUMBER"),
        (Builder::oval(Bounds::inches(0.0, 0.0, -1.0, 1.0)), "F_WIDTH"),
        (Builder::line(at(0.0, 0.0), at(f64::INFINITY, 0.0)), "finite"),
        (Builder::pen([at(0.0, 0.0), at(1.0, f64::NAN)]), "finite"),
        (Builder::pen([]), "F_POINTS"),
        (Builder::redaction_polygon_ext([at(0.0, 0.0), at(1.0, 1.0)]), "3 or more points"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.message().contains(reason),
            "{error}"
        );
    }
}
