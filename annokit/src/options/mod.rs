//! What the caller chooses.

mod add;
mod convert;
mod open;
mod progress;
mod validate;

pub use self::add::AddOptions;
pub use self::convert::{ConvertOptions, MarkTag, Restricted};
pub use self::open::OpenOptions;
pub use self::validate::ValidateOptions;

/// Gives an options struct a chained setter for each of these fields. `Some(T)` stands for a field of `Option<T>`.
macro_rules! setters {
    () => {};
    ($field:ident: Some($type:ty), $($rest:tt)*) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $field(mut self, $field: $type) -> Self {
            self.$field = Some($field.into());
            self
        }
        setters!($($rest)*);
    };
    ($field:ident: $type:ty, $($rest:tt)*) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $field(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        }
        setters!($($rest)*);
    };
}
use setters;
