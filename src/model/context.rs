//! The precision of geometric contexts.

use super::Instance;
use crate::schema::Attribute;

/// What the schema gives a subcontext whose parent sets none.
const DEFAULT_PRECISION: f64 = 1e-5;
/// The schema allows one level of subcontexts. A few more are followed, and a circle ends here.
const LEVELS: usize = 8;

impl Instance<'_> {
    /// Of a representation or a context: the distance within which points are the same, in the model's length unit.
    pub fn precision(self) -> f64 {
        let context = self.get(Attribute::ContextOfItems).instance().unwrap_or(self);
        std::iter::successors(Some(context), |context| context.get(Attribute::ParentContext).instance())
            .take(LEVELS)
            .find_map(|context| context.get(Attribute::Precision).number())
            .filter(|precision| precision.is_finite() && *precision > 0.0)
            .unwrap_or(DEFAULT_PRECISION)
    }
}
