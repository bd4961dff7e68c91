//! Lists the flags and regions in a file that holds the bytes of TIFF tag 33825, or in a list built here.
//!
//!     cargo run -p vpp-attach --example vpp_regions [FILE]

use vpp_attach::{Attachments, AttachmentsBuilder, Flag, Point, Rect};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tag = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read(path)?,
        None => AttachmentsBuilder::new()
            .flag(Flag::new(Point::new(10, 10)))
            .flag(Flag::on_frame(Point::new(40, 25), 2))
            .rectangle(Rect::new(8, 8, 72, 56))
            .build()?
            .write()?,
    };
    let list = Attachments::parse(&tag)?;
    for flag in list.flags() {
        let frames = flag.frame().map_or("every frame".to_owned(), |n| format!("frame {n}"));
        println!("flag at {},{} on {frames}", flag.position.x, flag.position.y);
    }
    for rect in list.rectangles() {
        println!("region of {} by {} at {},{}", rect.width(), rect.height(), rect.left, rect.top);
    }
    for vertex in list.polygon() {
        println!("polygon vertex at {},{}", vertex.x, vertex.y);
    }
    for finding in list.validate() {
        eprintln!("{}: {finding}", finding.severity());
    }
    Ok(())
}
