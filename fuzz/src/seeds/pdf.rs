//! PDFs with no cross-reference. Their objects are found by searching, so a change of length spoils nothing.

use super::Seeds;

const FONT: &str = "/Font<</F<</Subtype/Type1/BaseFont/Helvetica>>>>";

/// Two small pages. The first is object 3, and `more` objects start at 6.
fn file(catalog: &str, page: &str, content: &str, more: &[&str]) -> Vec<u8> {
    let first = [
        format!("<</Type/Catalog/Pages 2 0 R{catalog}>>"),
        format!(
            "<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]/MediaBox[0 0 40 30]/Resources<<{FONT}>>>>"
        ),
        format!("<</Type/Page/Parent 2 0 R/Contents 5 0 R{page}>>"),
        "<</Type/Page/Parent 2 0 R/Rotate 90/UserUnit 1.5/CropBox[2 2 30 20]>>".into(),
        stream("", content),
    ];
    let mut file = String::from("%PDF-1.7\n");
    for (object, number) in first.iter().map(String::as_str).chain(more.iter().copied()).zip(1..) {
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    (file + "trailer\n<</Root 1 0 R>>\n%%EOF\n").into_bytes()
}

fn stream(entries: &str, data: &str) -> String {
    format!("<<{entries}/Length {}>>\nstream\n{data}\nendstream", data.len())
}

pub(super) fn files() -> Seeds {
    let text = "BT /F 9 Tf 1 20 Td (words) Tj ET";
    let form = stream("/Subtype/Form/BBox[0 0 9 9]/Matrix[0 1 1 0 0 0]", "1 0 0 rg 0 0 9 9 re f");
    let image = stream(
        "/Subtype/Image/Width 2/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/ASCIIHexDecode",
        "00FF>",
    );
    let annotations = "/Annots[7 0 R<</Subtype/Text/IRT 7 0 R/RC(<p>yes</p>)>>\
        <</Subtype/FreeText/Rect[1 1 20 9]/DA(/Helv 9 Tf)/Rotate 90/Contents(a)>>\
        <</Subtype/Ink/InkList[[1 1 9 9]]/Border[0 0 2[3]]>><</Subtype/Redact/Rect[0 20 9 29]>>\
        <</Subtype/Square/Rect[1 1 9 9]/AP<</N 6 0 R>>/Annokit<</Kind/ellipse/Area[0 0 9 9]/Dpi[72 72]\
        /Mark({\"kind\":\"ellipse\",\"bounds\":[0,0,9,9]})>>>>]";
    let stamp = "<</Subtype/Stamp/Rect[1 1 9 9]/AP<</N 6 0 R>>/M(D:2015)>>";
    let catalog = "/StructTreeRoot<</K[<</S/P/Pg 3 0 R/K 0/Alt(a)>>]>>/AcroForm<</Fields[6 0 R]>>\
        /Outlines<</First 7 0 R>>/Names<</Dests<</Names[(d)[3 0 R/Fit]]>>>>/PageLabels<</Nums[0<</S/r>>]>>/Metadata 8 0 R";
    let field = "<</Subtype/Widget/Rect[0 25 9 30]/T(f)/V(v)>>";
    let claim =
        stream("", "<d xmlns:a='http://www.aiim.org/pdfa/ns/id/' a:part='1' a:conformance='A'/>");
    let drawing = "/X Do 40 0 0 30 0 0 cm /I Do BI /W 1/H 1/CS/G/BPC 8 ID a EI";
    let mut files = vec![
        file("", annotations, text, &[&form, stamp]),
        file("", "/Resources<</XObject<</X 6 0 R/I 7 0 R>>>>", drawing, &[&form, &image]),
        file(catalog, "/Annots[6 0 R]", text, &[field, "<</Title(t)/Dest(d)>>", &claim]),
    ];
    files.extend(coded_images().map(|image| {
        file("", "/Resources<</XObject<</I 6 0 R>>>>", "40 0 0 30 0 0 cm /I Do", &[&image])
    }));
    files
}

/// Two white rows of 8 pixels: as Group 4, as JBIG2, and with a palette.
fn coded_images() -> [String; 3] {
    let image = |coding: &str, data: &str| {
        let entries = "/Subtype/Image/Width 8/Height 2/BitsPerComponent 1";
        stream(&format!("{entries}{coding}"), data)
    };
    let jbig2_page = "00000000 30 00 01 00000013 00000008 00000002 00000000 00000000 00 0000";
    let jbig2_region = "00000001 26 00 01 00000013 00000008 00000002 00000000 00000000 00 01 C0";
    [
        image(
            "/ColorSpace/DeviceGray/Filter[/ASCIIHexDecode/CCITTFaxDecode]/DecodeParms[null<</K -1/Columns 8>>]",
            "C0>",
        ),
        image(
            "/ColorSpace/DeviceGray/Filter[/ASCIIHexDecode/JBIG2Decode]",
            &format!("{jbig2_page} {jbig2_region}>"),
        ),
        image("/ColorSpace[/Indexed/DeviceRGB 1<FFFFFF000000>]/Decode[0 1]", "\0\0"),
    ]
}
