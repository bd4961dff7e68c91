//! Copies what a drawing uses into a PDF of its own, and counts the work that drawing it will be.

use std::collections::{BTreeSet, HashMap};

use annokit_common::{Error, Limit, Rect, Result};
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary};

use super::{flaws, image};
use crate::annotation::fitting;
use crate::content::{self, CATEGORIES, DEFAULT_SPACES, Usage};
use crate::dict::{Dict, resolve};
use crate::frame::{concatenation, rect_object};
use crate::page_tree::{self, Leaf};
use crate::store::{Store, remove_keys};
use crate::{Annotation, Page, Pdf, write};

/// Entries that draw nothing, and that lead back to the rest of the document.
const IGNORED: [&[u8]; 9] =
    [b"Length", b"Parent", b"P", b"Pg", b"Metadata", b"PieceInfo", b"Alternates", b"AF", b"Ref"];
/// Drawing an image again costs about as much as a byte of content for this many pixels.
const PIXELS_PER_BYTE: u64 = 64;
/// Content that is used many times may come to this many times what the file may inflate to.
const REUSE: u64 = 4;
/// What a form in a form counts against the nesting limit. Each takes many frames of hayro's stack.
const DEPTH_PER_FORM: u64 = 4;

pub(super) struct Extract<'a> {
    pub(super) pdf: &'a Pdf,
    store: Store<'static>,
    /// The copy of each object and its cost; `None` while it is being copied.
    copies: HashMap<ObjectId, Option<(ObjectId, Cost)>>,
    content: Vec<u8>,
    resources: Dictionary,
    group: Option<Object>,
    cost: Cost,
    /// Bytes in all the streams met, once inflated.
    inflated: u64,
    pub(super) visible_fonts: BTreeSet<String>,
    pub(super) flaws: BTreeSet<String>,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    /// Bytes of content that are run each time that it is used.
    work: u64,
    /// How many levels lie below it.
    height: u64,
    has_type_3: bool,
}

impl Cost {
    fn add(&mut self, part: Self, times: u64) {
        self.work = self.work.saturating_add(part.work.saturating_mul(times));
        self.height = self.height.max(part.height);
        self.has_type_3 |= part.has_type_3;
    }
}

/// Where in the drawing a copy is being made.
#[derive(Clone, Copy)]
struct Scope<'a> {
    /// What a form without resources of its own goes by.
    resources: Option<Dict<'a>>,
    depth: u64,
}

impl Scope<'_> {
    fn deeper(self, levels: u64) -> Self {
        Self { depth: self.depth + levels, ..self }
    }
}

impl<'a> Extract<'a> {
    pub(super) fn new(pdf: &'a Pdf) -> Self {
        Self {
            pdf,
            store: Store::empty(),
            copies: HashMap::new(),
            content: Vec::new(),
            resources: Dictionary::new(),
            group: None,
            cost: Cost::default(),
            inflated: 0,
            visible_fonts: BTreeSet::new(),
            flaws: BTreeSet::new(),
        }
    }

    pub(super) fn add_page(&mut self, page: Page<'a>) -> Result<()> {
        let content = page.content()?;
        page.dict().dicts("Contents").for_each(|stream| self.check_deflate(stream));
        let scope = Scope { resources: page.resources(), depth: 0 };
        let usage = Usage::of(&content)?;
        (self.resources, self.cost) = self.copy_used(&usage, content.len(), scope)?;
        if let Some(group) = page.dict().entry("Group") {
            self.group = Some(self.copy(group, scope)?.0);
        }
        self.content = usage.isolated(&content);
        Ok(())
    }

    /// Has an empty form drawn wherever this image would be.
    pub(super) fn blank_out(&mut self, image: Dict<'a>) {
        let entries = dictionary! { "Subtype" => "Form", "BBox" => rect_object(Rect::default()) };
        let blank = self.store.add(Stream::new(entries, Vec::new()));
        self.copies.extend(image.id.map(|id| (id, Some((blank, Cost::default())))));
    }

    /// Returns the annotation's stored area, if it has an appearance to draw there.
    pub(super) fn add_annotation(
        &mut self,
        annotation: Annotation<'a>,
    ) -> Result<Option<Rect<f64>>> {
        let Some((form, area)) = annotation.appearance().zip(annotation.dict.rect("Rect")) else {
            return Ok(None);
        };
        let Some(placing) = fitting(form, area) else { return Ok(None) };
        let scope = Scope { resources: annotation.page.resources(), depth: 0 };
        self.paint(form, &concatenation(placing), scope)?;
        Ok(Some(area))
    }

    /// Returns the image's size.
    pub(super) fn add_image(&mut self, image: Dict<'a>) -> Result<(f64, f64)> {
        let side = |key| image.number(key).filter(|&pixels| pixels >= 1.0);
        let (width, height) = side("Width")
            .zip(side("Height"))
            .ok_or_else(|| Error::malformed("expected an image with a width and a height"))?;
        self.paint(
            image,
            &format!("{width} 0 0 {height} 0 0 cm"),
            Scope { resources: None, depth: 0 },
        )?;
        Ok((width, height))
    }

    fn paint(&mut self, object: Dict<'a>, placing: &str, scope: Scope<'a>) -> Result<()> {
        let (mut copy, cost) =
            self.copy_stream(object, object.name("Subtype") != Some("Image"), scope)?;
        self.cost.add(cost, 1);
        if !copy.dict.has(b"Subtype") {
            copy.dict.set("Subtype", "Form");
        }
        let id = self.store.add(copy);
        let name = format!("Annokit.{}", id.0);
        self.content.extend(format!("q {placing} /{name} Do Q\n").bytes());
        match self.resources.get_mut(b"XObject") {
            Ok(Object::Dictionary(objects)) => objects.set(name, id),
            _ => self.resources.set("XObject", dictionary! { name => id }),
        }
        Ok(())
    }

    /// The PDF, of one page that shows `area`.
    pub(super) fn write(&mut self, area: Rect<f64>) -> Result<Vec<u8>> {
        let work =
            self.pdf.limits.check_expansion(self.pdf.bytes.len() as u64, self.cost.work / REUSE);
        work.map_err(|error| error.context("the page draws its parts too many times over"))?;
        let mut page = dictionary! {
            "Type" => "Page",
            "MediaBox" => rect_object(area),
            "Resources" => std::mem::take(&mut self.resources),
            "Contents" => self.store.add_content(std::mem::take(&mut self.content)),
        };
        if let Some(group) = self.group.take() {
            page.set("Group", group);
        }
        let page = Leaf::alone(self.store.add(page));
        let mut catalog = dictionary! { "Type" => "Catalog" };
        catalog.set("Pages", page_tree::build(&mut self.store, &[page]));
        if let Some(layers) = self.pdf.catalog().entry("OCProperties") {
            catalog.set("OCProperties", self.copy(layers, Scope { resources: None, depth: 0 })?.0);
        }
        let trailer = dictionary! { "Root" => self.store.add(catalog) };
        let mut file = Vec::new();
        write::afresh(&self.store, &trailer, "1.7", None, &mut file)?;
        Ok(file)
    }

    /// The resources that some content uses, and no others: a shared dictionary may name the whole document's.
    fn copy_used(
        &mut self,
        usage: &Usage,
        length: usize,
        scope: Scope<'a>,
    ) -> Result<(Dictionary, Cost)> {
        let mut cost = Cost { work: length as u64, ..Cost::default() };
        if !usage.is_whole {
            self.flaws.insert("some of its content cannot be read".into());
        }
        for image in &usage.inline_images {
            let entries = Dict::loose(&self.pdf.objects, &image.dict);
            cost.add(self.measure_image(Dict { stream: Some(image), ..entries })?, 1);
        }
        let mut copies = CATEGORIES.map(|_| Dictionary::new());
        let defaults = DEFAULT_SPACES.map(|name| ("ColorSpace", name.as_bytes(), 0));
        let named =
            usage.named.iter().map(|((category, name), &times)| (*category, &name[..], times));
        for (category, name, times) in named.chain(defaults) {
            let list = scope.resources.and_then(|resources| resources.dict(category));
            let entry =
                list.and_then(|list| list.entry(name).filter(|_| list.value(name).is_some()));
            let is_visible_font = category == "Font" && usage.visible_fonts.contains(name);
            let Some(entry) = entry else {
                if is_visible_font || matches!(category, "XObject" | "Pattern" | "Shading") {
                    let name = String::from_utf8_lossy(name);
                    self.flaws.insert(format!("its {category} {name} is missing"));
                }
                continue;
            };
            match Dict::of(&self.pdf.objects, entry) {
                Some(font) if is_visible_font => self.check_font(font),
                object if category == "XObject" && !object.is_some_and(flaws::is_drawable) => {
                    self.flaws.insert("one of its images or forms cannot be read".into());
                }
                _ => {}
            }
            let (copy, part) = self.copy(entry, scope.deeper(DEPTH_PER_FORM))?;
            cost.add(part, times);
            if let Some(index) = CATEGORIES.iter().position(|&known| known == category) {
                copies[index].set(name, copy);
            }
        }
        cost.height += DEPTH_PER_FORM;
        Ok((CATEGORIES.into_iter().zip(copies.map(Object::Dictionary)).collect(), cost))
    }

    fn copy(&mut self, object: &'a Object, scope: Scope<'a>) -> Result<(Object, Cost)> {
        self.check_depth(scope.depth)?;
        let Some((id, value)) = resolve(&self.pdf.objects, object) else {
            if object.as_reference().is_ok_and(|id| self.pdf.unread.contains(&id.0)) {
                self.flaws.insert("an object that it needs cannot be read".into());
            }
            return Ok((Object::Null, Cost::default()));
        };
        let Some(id) = id else { return self.copy_value(value, scope) };
        let (copy, cost) = match self.copies.get(&id) {
            Some(None) => {
                return Err(Error::malformed(format!("object {} is drawn by way of itself", id.0)));
            }
            Some(&Some(known)) => known,
            None => {
                self.copies.insert(id, None);
                let (copy, cost) = self.copy_value(value, scope)?;
                let known = (self.store.add(copy), cost);
                self.copies.insert(id, Some(known));
                known
            }
        };
        // What was copied near the top may be used again far down.
        self.check_depth(scope.depth + cost.height)?;
        Ok((Object::Reference(copy), cost))
    }

    fn copy_value(&mut self, value: &'a Object, scope: Scope<'a>) -> Result<(Object, Cost)> {
        if let Object::Array(items) = value {
            let mut cost = Cost::default();
            let mut copies = Vec::with_capacity(items.len());
            for item in items {
                let (copy, part) = self.copy(item, scope.deeper(1))?;
                cost.add(part, 1);
                copies.push(copy);
            }
            cost.height += 1;
            return Ok((copies.into(), cost));
        }
        let Some(dict) = Dict::of(&self.pdf.objects, value) else {
            return Ok((value.clone(), Cost::default()));
        };
        if dict.stream.is_some() {
            let (copy, cost) = self.copy_stream(dict, content::is_drawing(dict), scope)?;
            return Ok((copy.into(), cost));
        }
        let (copy, cost) = match dict.dict("CharProcs") {
            Some(glyphs) => self.copy_type_3(dict, glyphs, scope)?,
            None => self.copy_entries(dict, scope)?,
        };
        Ok((copy.into(), cost))
    }

    fn copy_entries(&mut self, dict: Dict<'a>, scope: Scope<'a>) -> Result<(Dictionary, Cost)> {
        let mut copies = Dictionary::new();
        // Shared functions and colour spaces can multiply as forms do.
        let mut cost = Cost { work: 1, ..Cost::default() };
        for (key, value) in dict.raw {
            let is_copied_apart = key == b"Resources" || key == b"CharProcs";
            let leads_away = IGNORED.contains(&&key[..]) && Dict::of(dict.objects, value).is_some();
            if !is_copied_apart && !leads_away {
                let (copy, part) = self.copy(value, scope.deeper(1))?;
                cost.add(part, 1);
                copies.set(key.clone(), copy);
            }
        }
        cost.height += 1;
        Ok((copies, cost))
    }

    fn copy_stream(
        &mut self,
        stream: Dict<'a>,
        is_content: bool,
        scope: Scope<'a>,
    ) -> Result<(Stream, Cost)> {
        let (mut entries, mut cost) = self.copy_entries(stream, scope)?;
        if !is_content && stream.has("Width") {
            cost.add(self.measure_image(stream)?, 1);
            return Ok((
                Stream::new(entries, stream.coded_data().unwrap_or_default().to_vec()),
                cost,
            ));
        }
        let data = self.inflate(stream)?;
        remove_keys(&mut entries, &["Filter", "DecodeParms"]);
        if is_content {
            self.check_deflate(stream);
            let scope = Scope { resources: stream.dict("Resources").or(scope.resources), ..scope };
            let (resources, part) = self.copy_used(&Usage::of(&data)?, data.len(), scope)?;
            entries.set("Resources", resources);
            cost.add(part, 1);
        }
        Ok((Stream::new(entries, data), cost))
    }

    /// A font whose glyphs are content streams.
    fn copy_type_3(
        &mut self,
        font: Dict<'a>,
        glyphs: Dict<'a>,
        scope: Scope<'a>,
    ) -> Result<(Dictionary, Cost)> {
        let (mut entries, mut cost) = self.copy_entries(font, scope)?;
        let mut copies = Dictionary::new();
        let mut all = Vec::new();
        for (name, glyph) in glyphs.raw {
            let Some(glyph) = Dict::of(font.objects, glyph) else { continue };
            let data = self.inflate(glyph)?;
            all.extend(data.iter().chain(b"\n"));
            copies.set(name.clone(), self.store.add_content(data));
        }
        let scope = Scope { resources: font.dict("Resources").or(scope.resources), ..scope };
        let typical_length = all.len() / copies.len().max(1);
        let (resources, part) = self.copy_used(&Usage::of(&all)?, typical_length, scope)?;
        if part.has_type_3 {
            // Each level would multiply the work by the length of a string, which is not counted.
            return Err(Error::unsupported("a Type 3 font draws its glyphs with another one"));
        }
        cost.add(Cost { has_type_3: true, ..part }, 1);
        entries.set("CharProcs", copies);
        entries.set("Resources", resources);
        Ok((entries, cost))
    }

    fn check_depth(&self, depth: u64) -> Result<()> {
        let checked = self.pdf.limits.check(Limit::Nesting, depth);
        checked.map_err(|error| error.context("the page's forms and resources"))
    }

    fn inflate(&mut self, stream: Dict<'_>) -> Result<Vec<u8>> {
        let data = match self.pdf.inflate(stream) {
            Err(error) if error.limit().is_none() => {
                self.flaws.insert(error.message().into());
                Vec::new()
            }
            other => other?,
        };
        self.inflated += data.len() as u64;
        self.pdf.limits.check(Limit::Size, self.inflated)?;
        self.pdf.limits.check_expansion(self.pdf.bytes.len() as u64, self.inflated)?;
        Ok(data)
    }

    fn measure_image(&mut self, image: Dict<'_>) -> Result<Cost> {
        let measure = image::measure(image, &self.pdf.limits)?;
        self.flaws.extend(measure.flaw.map(String::from));
        Ok(Cost { work: measure.pixels / PIXELS_PER_BYTE, ..Cost::default() })
    }

    fn check_deflate(&mut self, stream: Dict<'_>) {
        if flaws::has_bad_deflate(stream, &self.pdf.limits) {
            self.flaws.insert("some of its content is damaged".into());
        }
    }

    fn check_font(&mut self, font: Dict<'_>) {
        let name = flaws::font_name(font);
        self.visible_fonts.insert(name.into());
        if flaws::is_missing(font) {
            self.flaws.insert(flaws::missing_font(name));
        }
    }
}
