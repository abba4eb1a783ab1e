//! The names of all releases as enumerations, so that checks compare integers and typing errors do not compile.

use std::fmt;
use std::sync::LazyLock;

use foldhash::HashMap;

macro_rules! names {
    ($kind:ident: $($name:ident)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms, non_camel_case_types)]
        #[repr(u16)]
        pub enum $kind { $($name),* }

        impl $kind {
            /// Every name of every release, sorted without regard to case.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn name(self) -> &'static str {
                const NAMES: &[&str] = &[$(stringify!($name)),*];
                NAMES[self as usize]
            }

            /// Finds a name, preferring the exact spelling and otherwise ignoring case.
            pub fn from_name(name: &str) -> Option<Self> {
                static EXACT: LazyLock<HashMap<&str, $kind>> =
                    LazyLock::new(|| $kind::ALL.iter().map(|known| (known.name(), *known)).collect());
                EXACT.get(name).copied().or_else(|| {
                    let found = Self::ALL.binary_search_by(|known| upper(known.name()).cmp(upper(name)));
                    found.ok().map(|index| Self::ALL[index])
                })
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str(self.name())
            }
        }
    };
}

fn upper(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().map(|byte| byte.to_ascii_uppercase())
}

include!(concat!(env!("OUT_DIR"), "/schema_names.rs"));
