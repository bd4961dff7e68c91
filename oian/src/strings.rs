//! Writing a mark's strings, which all share one code page.

use annokit_common::{CodePage, Diagnostic, Error, Result};

use crate::text::{TextBlock, excess_length, with_line_feeds};
use crate::{BlockName, Hyperlink, Mark, charset};

#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    pub(crate) text: Option<String>,
    pub(crate) font_name: Option<String>,
    pub(crate) group: Option<String>,
    pub(crate) file_name: Option<String>,
    pub(crate) hyperlink: Option<Hyperlink>,
}

impl Strings {
    /// Those that `mark` has and can read.
    fn of(mark: &Mark) -> Self {
        Self {
            text: mark.text().ok().flatten().map(|text| text.plain),
            font_name: Some(mark.font_name()),
            group: mark.group(),
            file_name: mark.file_name(),
            hyperlink: mark.hyperlink().ok().flatten(),
        }
    }

    /// Adds each string that would read as `after` instead of `before` if it were not written again.
    fn or_changed(self, before: Self, after: &Self) -> Self {
        fn changed<T: PartialEq>(before: Option<T>, after: &Option<T>) -> Option<T> {
            before.filter(|before| Some(before) != after.as_ref())
        }
        Self {
            text: self.text.or(changed(before.text, &after.text)),
            font_name: self.font_name.or(changed(before.font_name, &after.font_name)),
            group: self.group.or(changed(before.group, &after.group)),
            file_name: self.file_name.or(changed(before.file_name, &after.file_name)),
            hyperlink: self.hyperlink.or(changed(before.hyperlink, &after.hyperlink)),
        }
    }

    fn iter_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let of_link = self.hyperlink.iter_mut().flat_map(|hyperlink| {
            [&mut hyperlink.link, &mut hyperlink.location, &mut hyperlink.working_directory]
        });
        let own = [&mut self.text, &mut self.font_name, &mut self.group, &mut self.file_name];
        own.into_iter().flatten().chain(of_link)
    }

    fn choose(&mut self, preferred: CodePage) -> (CodePage, Vec<char>) {
        charset::choose(self.iter_mut().flat_map(|string| string.chars()), preferred)
    }

    /// Stores the strings in `mark`, moving it to another code page if it must. What no code page can hold
    /// becomes `substitute`, with a warning, or else is an error.
    pub(crate) fn store(
        mut self,
        mark: &mut Mark,
        preferred: Option<CodePage>,
        substitute: Option<&str>,
    ) -> Result<Option<Diagnostic>> {
        let current = mark.code_page();
        let (mut code_page, mut lacking) = self.choose(preferred.unwrap_or(current));
        if code_page != current {
            // The strings that stay must fit the new code page too.
            let before = Self::of(mark);
            let mut all = self.clone().or_changed(before.clone(), &Self::default());
            (code_page, lacking) = all.choose(preferred.unwrap_or(current));
            mark.attributes.font.charset = charset::naming(code_page);
            if mark.code_page() != code_page {
                mark.fallback_page = code_page;
            }
            self = self.or_changed(before, &Self::of(mark));
        }
        let mut warning = None;
        if !lacking.is_empty() {
            let problem = describe(code_page, &lacking);
            let substitute = substitute.ok_or_else(|| Error::invalid_argument(&problem))?;
            for string in self.iter_mut() {
                *string = string.replace(|c| lacking.binary_search(&c).is_ok(), substitute);
            }
            let message = format!("{problem}; {substitute:?} was written instead");
            warning = Some(Diagnostic::warning("wang-text-substituted", message));
        }
        self.write(mark, code_page)?;
        Ok(warning)
    }

    fn write(self, mark: &mut Mark, code_page: CodePage) -> Result<()> {
        if let Some(text) = self.text {
            let bytes = code_page.encode(&with_line_feeds(&text).replace('\n', "\r\n"))?;
            if let Some(problem) = excess_length(mark.kind(), &bytes, code_page) {
                return Err(Error::invalid_argument(problem));
            }
            let header = mark.text_block().ok().flatten().unwrap_or(TextBlock::EMPTY);
            mark.set_block(BlockName::TEXT, header.write_with_text(&bytes, mark.ints)?);
        }
        if let Some(name) = self.font_name {
            let bytes = code_page.encode(&name)?;
            let field = &mut mark.attributes.font.face_name;
            if bytes.len() >= field.len() {
                let message = format!("the font name {name:?} is longer than 31 bytes");
                return Err(Error::invalid_argument(message));
            }
            field.fill(0);
            field[..bytes.len()].copy_from_slice(&bytes);
        }
        for (name, string) in
            [(BlockName::FILE_NAME, self.file_name), (BlockName::GROUP, self.group)]
        {
            if let Some(string) = string {
                mark.set_block(name, code_page.encode(&(string + "\0"))?);
            }
        }
        if let Some(hyperlink) = self.hyperlink {
            mark.set_block(BlockName::HYPERLINK, hyperlink.write(mark.ints, code_page)?);
        }
        Ok(())
    }
}

fn describe(code_page: CodePage, lacking: &[char]) -> String {
    const MOST_NAMED: usize = 5;
    let named = lacking.iter().take(MOST_NAMED).map(|&c| format!("{c:?} (U+{:04X})", u32::from(c)));
    let mut list = named.collect::<Vec<_>>().join(", ");
    if lacking.len() > MOST_NAMED {
        list += &format!(" and {} more", lacking.len() - MOST_NAMED);
    }
    format!("no one code page holds all of the mark's text: the nearest, {code_page}, lacks {list}")
}
