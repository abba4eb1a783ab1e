//! The members of an attribute, and which of them a branch accepts.

use super::compare::{self, Binding};
use super::explain::Obstacle;
use super::expression::Rule;
use super::plan::{Branch, Choice};
use super::table::Refusal;
use crate::model::{Instance, Value, ValueKind};
use crate::schema::Attribute;
use crate::template::Member;
use crate::template::broken_constraint;
use crate::template::{Constraint, Target};

/// Holds a member against the constraints of its rule.
pub(super) fn admit<'m>(
    constraints: &'m [Constraint],
    tests: &'m [Rule],
    binding: Binding<'m>,
) -> Result<(), Refusal<'m>> {
    let broken = binding.member.and_then(|member| broken_constraint(constraints, member));
    let failed = || tests.iter().find(|test| !compare::test(&test.expression, Some(binding)));
    let obstacle =
        broken.map(|it| Obstacle::Constraint(binding, it)).or_else(|| Some(Obstacle::Test(binding, failed()?)));
    obstacle.map_or(Ok(()), |obstacle| Err(Refusal { obstacle, progress: 1 }))
}

/// Whether an instance is refused if no member fits. A constraint such as `[Exists]=FALSE` is met by having none.
pub(super) fn is_needed(branch: &Branch, is_empty: bool) -> bool {
    let mut tests = branch.tests.iter().chain(branch.choices.iter().flat_map(|choice| choice.tests)).peekable();
    let allows_none = tests.peek().is_some() && tests.all(|test| compare::test(&test.expression, None));
    if is_empty { branch.is_required && !allows_none } else { branch.is_required_if_set }
}

pub(super) fn fits(choice: &Choice, member: Member) -> bool {
    match member.value().and_then(Value::type_name) {
        Some(name) => choice.copies.iter().any(|rule| rule.target == Target::Type(name)),
        None => choice.copies.iter().any(|rule| member.is_a(rule.target)),
    }
}

/// The instance that stores an attribute: a subcontext takes its parent's. Other derived values are not worked out.
pub(super) fn source_of(instance: Instance, attribute: Attribute) -> Option<Instance> {
    let is_stored = |instance: &Instance| instance.get(attribute).kind() != ValueKind::Derived;
    Some(instance).filter(is_stored).or_else(|| instance.get(Attribute::ParentContext).instance().filter(is_stored))
}

/// The members of an attribute, with inner lists opened: rows of a grid, and sets of property sets.
pub(super) fn members(holder: Instance, attribute: Attribute) -> impl Iterator<Item = Member> {
    Member::all_of(holder, attribute).flat_map(|member| {
        let is_opened = |value: &Value| value.kind() == ValueKind::List || value.item(0).instance().is_some();
        let inner = member.value().filter(is_opened);
        inner.is_none().then_some(member).into_iter().chain(inner.into_iter().flat_map(Value::items).map(Member::Value))
    })
}
