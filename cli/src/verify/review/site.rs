//! The review's folder and files.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use annokit::{PagePicture, Result};

use crate::Failure;
use crate::archive::at;
use crate::args::Convert;

/// The files that are the same in every review. By the first, a folder is known to hold one.
const STATIC_FILES: [(&str, &str); 4] = [
    ("annokit-review.css", include_str!("review.css")),
    ("review.js", include_str!("review.js")),
    ("document.js", include_str!("document.js")),
    ("index.html", include_str!("index.html")),
];
const DATA: &str = "data";
const PAGES: &str = "pages";

#[derive(Clone)]
pub(in crate::verify) struct Site {
    /// As the caller spelled it.
    folder: PathBuf,
    real_folder: PathBuf,
}

impl Site {
    /// Checks that a review may be written here. Nothing is written yet.
    pub(in crate::verify) fn new(
        folder: &Path,
        args: &Convert,
        root: Option<&Path>,
    ) -> Result<Self, Failure> {
        let real_folder = real_path(folder).map_err(at(folder))?;
        let paths = args
            .inputs()
            .iter()
            .chain(&args.marks)
            .map(PathBuf::as_path)
            .chain(root)
            .chain([args.output()]);
        for path in paths.flat_map(fs::canonicalize) {
            if real_folder.starts_with(&path) || path.starts_with(&real_folder) {
                let fault =
                    "the review needs a folder of its own, apart from the input and the output";
                return Err(Failure::Usage(fault.into()));
            }
        }
        let is_empty =
            !folder.exists() || fs::read_dir(folder).map_err(at(folder))?.next().is_none();
        if !is_empty && !folder.join(STATIC_FILES[0].0).is_file() {
            let why = "it holds something else than a review; give a new or empty folder";
            return Err(at(folder)(io::Error::new(io::ErrorKind::AlreadyExists, why)).into());
        }
        Ok(Self { folder: folder.into(), real_folder })
    }

    /// Nothing of an earlier review stays: its pictures may show what has been redacted since.
    pub(super) fn clear(&self) -> Result<()> {
        fs::create_dir_all(&self.folder).map_err(at(&self.folder))?;
        for name in [DATA, PAGES] {
            let path = self.folder.join(name);
            match fs::remove_dir_all(&path) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    return Err(at(&path)(error));
                }
                _ => create_private_folder(&path).map_err(at(&path))?,
            }
        }
        STATIC_FILES
            .iter()
            .try_for_each(|(name, text)| write(&self.folder.join(name), text.as_bytes()))
    }

    /// A browser lets a page on the disk load a script, but not a file of JSON.
    pub(super) fn store_data(&self, name: &str, json: &str) -> Result<()> {
        let script = format!("annokitData[\"{name}\"] = {json};\n");
        write(&self.folder.join(DATA).join(format!("{name}.js")), script.as_bytes())
    }

    /// Writes the pictures of the entry with this index, and takes their bytes out of them.
    pub(in crate::verify) fn store_pictures(
        &self,
        index: usize,
        pictures: &mut [PagePicture],
    ) -> Result<()> {
        for picture in pictures {
            let path = self.folder.join(PAGES).join(format!("{index}-{}.png", picture.page));
            write(&path, &std::mem::take(&mut picture.png))?;
        }
        Ok(())
    }

    pub(super) fn first_page(&self) -> PathBuf {
        self.folder.join("index.html")
    }

    /// The address of `path` from the first page. It is relative, so that the review can be moved with the outputs.
    pub(super) fn address_of(&self, path: &Path) -> Option<String> {
        let real = fs::canonicalize(path).ok()?;
        let common = real
            .components()
            .zip(self.real_folder.components())
            .take_while(|(a, b)| a == b)
            .count();
        let mut address = match real.components().next()? {
            // Another drive.
            Component::Prefix(drive) if common == 0 => {
                let drive = drive.as_os_str().to_str()?.replace('\\', "/");
                format!("file:///{}", drive.trim_start_matches("//?/").replace("UNC/", "//"))
            }
            _ => format!(".{}", "/..".repeat(self.real_folder.components().count() - common)),
        };
        for part in real.components().skip(common) {
            let Component::Normal(name) = part else { continue };
            address.push('/');
            for &byte in name.as_encoded_bytes() {
                if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
                    address.push(byte.into());
                } else {
                    address += &format!("%{byte:02X}");
                }
            }
        }
        Some(address)
    }
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    fs::write(path, bytes).map_err(at(path))
}

/// Where a path leads, although its last parts may not exist yet.
fn real_path(path: &Path) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = fs::canonicalize(&real).unwrap_or(real);
        }
    }
    Ok(real)
}

/// It shows documents that may each have had other readers, so it starts out as its owner's alone.
fn create_private_folder(path: &Path) -> io::Result<()> {
    let builder = &mut fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    builder.create(path)
}
