use annokit_common::{Diagnostic, Error, Limit, Limits, Result};
use nom::Parser;

use crate::wire::{ITEM_HEADER_SIZE, LIST_HEADER_SIZE, SIGNATURE, array};
use crate::{Attachments, ByteOrder, Item};

/// A sound list has four known items, so more warnings than this tell nothing new.
const MOST_SIZE_WARNINGS: usize = 16;
const SIZE_OFFSET: u64 = 4;
const COUNT_OFFSET: u64 = 8;
const GUID_SIZE: usize = 16;

/// How much a list may ask for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// [`Limit::Size`] bounds the list. [`Limit::Marks`] bounds its items, and its flags and regions together.
    pub limits: Limits,
}

impl<'a> Attachments<'a> {
    /// Parses the content of the tag with the default options.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// Parses the content of the tag, all `Count` bytes of it. Offsets count from its start.
    ///
    /// Fails only if the header is cut short or lacks the signature, or a limit is passed. Later damage leaves the
    /// whole items before it, and a [warning](Self::warnings).
    pub fn parse_with(bytes: &'a [u8], options: &ParseOptions) -> Result<Self> {
        options.limits.check(Limit::Size, bytes.len() as u64)?;
        let (mut input, order, [size, count]) = header(bytes)?;
        let mut list = Self { order, ..Self::default() };
        if usize::try_from(size) != Ok(bytes.len()) {
            let message =
                format!("the list states {size} bytes, but the tag holds {}", bytes.len());
            list.warn("vpp-total-size", SIZE_OFFSET, message);
        }

        // A negative count is no guide, so then the bytes decide.
        let wanted = usize::try_from(count).unwrap_or(usize::MAX);
        let mut stopped = false;
        while list.items.len() < wanted && !input.is_empty() && !stopped {
            let offset = (bytes.len() - input.len()) as u64;
            match item(input, order) {
                Ok((rest, item)) => {
                    let held = list.items.len() as u64 + 1;
                    options.limits.check(Limit::Marks, held).map_err(|e| e.at_offset(offset))?;
                    let problem = item.kind().and_then(|kind| kind.wrong_size(item.data.len()));
                    if let Some(problem) = problem
                        && list.warnings.len() < MOST_SIZE_WARNINGS
                    {
                        list.warn("vpp-item-size", offset + GUID_SIZE as u64, problem);
                    }
                    list.items.push(item);
                    input = rest;
                }
                Err(damage) => {
                    list.warnings.push(damage.offset_by(offset));
                    stopped = true;
                }
            }
        }

        let found = list.items.len();
        // Damage that stopped the reading has its own warning, and explains any shortfall.
        let lacks_items = found < wanted && !stopped;
        if count < 0 || lacks_items {
            let message = format!("the list states {count} items, but holds {found}");
            list.warn("vpp-item-count", COUNT_OFFSET, message);
        } else if !input.is_empty() && !stopped {
            let message =
                format!("{} bytes follow the {count} items that the list states", input.len());
            list.warn("vpp-trailing-bytes", (bytes.len() - input.len()) as u64, message);
        }
        list.unread = input.into();
        // A wrong header is kept, so that an unedited list writes back byte for byte.
        list.misstated = (list.header() != Ok([size, count])).then_some([size, count]);
        options.limits.check(Limit::Marks, list.mark_count())?;
        Ok(list)
    }

    pub(crate) fn mark_count(&self) -> u64 {
        (self.flags().len() + self.rectangles().len() + self.polygon().len().min(1)) as u64
    }

    fn warn(&mut self, code: &'static str, offset: u64, message: String) {
        self.warnings.push(Diagnostic::warning(code, message).at_offset(offset));
    }
}

fn header(bytes: &[u8]) -> Result<(&[u8], ByteOrder, [i32; 2])> {
    let (input, (signature, size, count)) = (array, array, array).parse(bytes).map_err(|_| {
        let message =
            format!("expected a header of {LIST_HEADER_SIZE} bytes, found {}", bytes.len());
        Error::truncated(message).at_offset(0)
    })?;
    let orders = [ByteOrder::LittleEndian, ByteOrder::BigEndian];
    let order =
        orders.into_iter().find(|order| order.decode(signature) == SIGNATURE).ok_or_else(|| {
            let found = ByteOrder::LittleEndian.decode(signature);
            Error::malformed(format!("expected the signature {SIGNATURE}, found {found}"))
                .at_offset(0)
        })?;
    Ok((input, order, [size, count].map(|number| order.decode(number))))
}

/// The offset of any damage counts from the item's start.
fn item(input: &[u8], order: ByteOrder) -> Result<(&[u8], Item<'_>), Diagnostic> {
    let damage = |code, offset: usize, expected: String| {
        let message = format!("expected {expected}; items from here on are lost");
        Diagnostic::warning(code, message).at_offset(offset as u64)
    };
    let (input, (guid, size)) =
        (array, array.map(|size| order.decode(size))).parse(input).map_err(|_| {
            let expected =
                format!("an item header of {ITEM_HEADER_SIZE} bytes, found {}", input.len());
            damage("vpp-truncated", 0, expected)
        })?;
    let size = usize::try_from(size)
        .map_err(|_| damage("vpp-malformed", GUID_SIZE, format!("an item's size, found {size}")))?;
    let (data, input) = input.split_at_checked(size).ok_or_else(|| {
        damage(
            "vpp-truncated",
            GUID_SIZE,
            format!("an item of {size} bytes, found {}", input.len()),
        )
    })?;
    Ok((input, Item::from_stored(guid, data.into())))
}
