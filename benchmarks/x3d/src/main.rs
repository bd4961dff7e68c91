//! Times `x3d-anno` beside `oxideav-x3d`, from bytes to the list of annotation targets, and measures its peak memory.
//!
//!     cargo run --release --manifest-path benchmarks/x3d/Cargo.toml

use std::error::Error;
use std::fmt::Write;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use x3d_anno::{Encoding, Scene};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 6;
/// Each reader runs several times in a row, so that its best time does not include tidying the other's heap.
const RUNS: usize = 4;
const HEAD: &str = "<X3D profile='Immersive' version='4.0'><head><component name='Annotation' level='1'/></head><Scene>";
const TARGET: &str = "<AnnotationTarget referencePoint='0 1 0'>\
    <TextAnnotation containerField='annotations' displayPolicy='ALWAYS' text='Here'/></AnnotationTarget>";

/// A rippled sheet of about 8 MB, with one target.
fn mesh() -> Result<String> {
    const SIDE: u32 = 322;
    let (mut points, mut faces) = (String::new(), String::new());
    for index in 0..SIDE * SIDE {
        let (x, y) = (f64::from(index % SIDE) / 7.0, f64::from(index / SIDE) / 7.0);
        write!(points, "{x:.4} {y:.4} {:.4} ", (x * y).sin())?;
        if index % SIDE + 1 < SIDE && index / SIDE + 1 < SIDE {
            let (right, below) = (index + 1, index + SIDE);
            write!(faces, "{index} {right} {below} -1 {right} {} {below} -1 ", below + 1)?;
        }
    }
    let geometry = format!(
        "<IndexedFaceSet coordIndex='{faces}'><Coordinate point='{points}'/></IndexedFaceSet>"
    );
    Ok(format!("{HEAD}<Group><Shape>{geometry}</Shape>{TARGET}</Group></Scene></X3D>"))
}

/// 60,000 nodes: 10,000 parts of five nodes each, and a target with its text on every second part.
fn assembly() -> Result<String> {
    let mut xml = String::from(HEAD);
    for part in 0..10_000 {
        let target = if part % 2 == 0 { TARGET } else { "" };
        write!(
            xml,
            "<Transform DEF='Part{part}' translation='{} {} 0.5' rotation='0 1 0 0.{part}'><Shape><Appearance>\
             <Material diffuseColor='0.{part} 0.4 0.2'/></Appearance><Box size='1 2 3'/></Shape>{target}</Transform>",
            part % 100,
            part / 100
        )?;
    }
    Ok(xml + "</Scene></X3D>")
}

fn ours(bytes: &[u8]) -> Result<usize> {
    Ok(black_box(Scene::parse(bytes)?.targets()).len())
}

fn theirs(bytes: &[u8]) -> Result<usize> {
    let document = oxideav_x3d::parse_document(bytes)?;
    let targets: Vec<_> =
        document.nodes.iter().filter(|node| node.type_name == "AnnotationTarget").collect();
    Ok(black_box(targets).len())
}

/// The peak resident size of a fresh process that reads the file and lists its targets. Linux only.
fn peak_memory(bytes: &[u8]) -> Result<Option<f64>> {
    let path = std::env::temp_dir().join(format!("x3d-benchmark-{}", std::process::id()));
    std::fs::write(&path, bytes)?;
    let output = Command::new(std::env::current_exe()?).arg(&path).output()?;
    std::fs::remove_file(path)?;
    let status = String::from_utf8(output.stdout)?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    Ok(line
        .and_then(|line| line.trim_end_matches("kB").trim().parse().ok())
        .map(|kilobytes: f64| kilobytes * 1024.0))
}

fn main() -> Result<()> {
    if let Some(path) = std::env::args().nth(1) {
        ours(&std::fs::read(path)?)?;
        print!("{}", std::fs::read_to_string("/proc/self/status").unwrap_or_default());
        return Ok(());
    }
    println!(
        "scene     encoding     MB  targets (ours, theirs)  ours ms  theirs ms  ratio  peak/size"
    );
    for (name, xml) in [("mesh", mesh()?), ("assembly", assembly()?)] {
        for encoding in [Encoding::Xml, Encoding::Classic] {
            let bytes = Scene::parse(xml.as_bytes())?.write_with(&encoding.into())?;
            let (mut best, mut found) = ([Duration::MAX; 2], [0; 2]);
            for _ in 0..ROUNDS {
                for (index, read) in [ours, theirs].into_iter().enumerate() {
                    for _ in 0..RUNS {
                        let start = Instant::now();
                        found[index] = read(black_box(&bytes))?;
                        best[index] = best[index].min(start.elapsed());
                    }
                }
            }
            let ([own, peer], size) =
                (best.map(|time| time.as_secs_f64() * 1e3), bytes.len() as f64);
            let peak =
                peak_memory(&bytes)?.map_or("unknown".into(), |peak| format!("{:.2}", peak / size));
            println!(
                "{name:9} {:8} {:6.2}  {:22}  {own:7.2}  {peer:9.2}  {:5.1}  {peak:>9}",
                encoding.name(),
                size / 1e6,
                format!("{found:?}"),
                peer / own
            );
        }
    }
    Ok(())
}
