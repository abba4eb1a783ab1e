//! Sets of the cells of one expression.
//!
//! A cell is a part of an expression that one place in a template can decide. Take
//! `PsetName[Value]='Pset_WallCommon' AND Name[Value]='FireRating'`. It has two cells: 0 is the test of `PsetName`, and
//! 1 that of `Name`. The branch that leads to a set's name can decide {0}, and the one to its properties {1}.
//!
//! | Path through a wall | Decided | Held |
//! | --- | --- | --- |
//! | Pset_WallCommon, IsExternal | {0, 1} | {0} |
//! | Pset_WallCommon, LoadBearing | {0, 1} | {0} |
//! | Pset_WallCommon, FireRating | {0, 1} | {0, 1} |
//!
//! The first two rows are alike, so one is kept. The third holds both cells, so the wall meets the expression.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub, SubAssign};

/// `a | b` is the union, `a & b` the intersection, and `a - b` the cells of `a` that are not in `b`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CellSet(u64);

impl CellSet {
    pub const EMPTY: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    /// `None` if a set has no room for a cell of that index.
    pub fn single(index: usize) -> Option<Self> {
        1_u64.checked_shl(index.try_into().ok()?).map(Self)
    }

    pub fn first_index(self) -> usize {
        self.0.trailing_zeros() as usize
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        (self - other).is_empty()
    }
}

impl BitOr for CellSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for CellSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for CellSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for CellSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl SubAssign for CellSet {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
