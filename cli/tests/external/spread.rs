use crate::support::fixtures::{blank, p8_highlight};
use crate::support::{ANNOKIT, Folder};

/// The recipe in docs/migration.md, with the shares running side by side on one machine.
#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_an_archive() {
    let folder = Folder::new();
    for number in 0..60 {
        folder
            .write(format!("in/{}/{number}.tif", number % 4), blank(1))
            .write(format!("in/{}/{number}.xml", number % 4), p8_highlight(1));
    }
    let convert = format!(
        "'{ANNOKIT}' convert in out --to pdf --no-system-fonts --resume --files-from - --report -"
    );
    let recipe =
        format!("find in -type f | parallel --will-cite --pipe -N 7 -j 4 {convert} > report.jsonl");
    folder.tool("sh", &["-c", &recipe]).ok();
    let whole = folder.run("convert in whole --to pdf --report -").ok().text();
    let sorted =
        |report: &str| report.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    assert_eq!((sorted(&folder.text("report.jsonl")), whole.lines().count()), (sorted(&whole), 60));
    folder.run("convert in out --to pdf --resume").ok().says("0 converted, 60 unchanged");
    assert!(folder.tree("out") == folder.tree("whole"));
}
