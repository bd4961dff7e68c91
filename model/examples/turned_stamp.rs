//! Prints where the corners of a turned stamp lie on a fax page, whose pixels are not square.

use annokit_model::{Kind, Mark, Rect, Resolution};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut stamp = Mark::new(Kind::Stamp, Rect::new(400.0, 300.0, 808.0, 349.0));
    stamp.text = "RECEIVED".into();
    stamp.rotation = 30.0;
    stamp.check()?;
    let fax = Resolution::new(204.0, 98.0).ok_or("no resolution")?;
    for corner in stamp.outline(fax).concat() {
        println!("{:.1}, {:.1}", corner.x, corner.y);
    }
    Ok(())
}
