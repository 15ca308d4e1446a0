//! The parts of the program that are fetched on first use.
//!
//! With the feature `split`, the build moves all that only such a part refers to into a file of its
//! own. Without it, as under Trunk, the program is one file and every part is there at once.

/// The part's file could not be fetched. The next call tries again.
pub struct NotFetched;

#[cfg(feature = "split")]
impl From<wasm_split_helpers::SplitLoaderError> for NotFetched {
    fn from(_: wasm_split_helpers::SplitLoaderError) -> Self {
        Self
    }
}

/// Declares an `async fn` that fetches the part of its name, and returns the way into it.
macro_rules! part {
    ($name:ident: $type:ty = $entry:expr) => {
        #[cfg(feature = "split")]
        #[wasm_split_helpers::wasm_split($name, fallible)]
        fn $name() -> Result<$type, $crate::parts::NotFetched> {
            Ok($entry)
        }

        #[cfg(not(feature = "split"))]
        async fn $name() -> Result<$type, $crate::parts::NotFetched> {
            Ok($entry)
        }
    };
}

pub(crate) use part;
