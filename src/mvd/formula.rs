//! Cuts an expression into cells: the parts that one place in a template can decide.
//!
//! A row then needs one bit for each cell, and not the values themselves.

use foldhash::HashMap;

use super::cell_set::CellSet;
use super::compare;
use super::expression::{Comparison, Expression, Metric, Operand, Parameter, Rule};
use super::logic::{Logic, Operator};

/// An expression over cells. Each leaf is the mask of one.
pub(super) type Formula = Logic<CellSet>;

pub(super) enum Cell {
    /// Comparisons of one RuleID with literals and patterns.
    Test { id: String, expression: Expression },
    /// A comparison with another parameter, or with the values of the other roots. It takes the values.
    Relation(Comparison),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Side {
    Left,
    Right,
}

impl Cell {
    pub fn ids(&self) -> Vec<(Side, &str)> {
        match self {
            Self::Test { id, .. } => vec![(Side::Left, id)],
            Self::Relation(comparison) => {
                [Side::Left, Side::Right].into_iter().zip(comparison.parameters().map(|it| &*it.id)).collect()
            }
        }
    }

    pub fn is_unique(&self) -> bool {
        matches!(self, Self::Relation(comparison) if comparison.left.metric == Metric::Unique)
    }
}

pub(super) fn parameter(comparison: &Comparison, side: Side) -> &Parameter {
    match (side, &comparison.right) {
        (Side::Right, Operand::Parameter(right)) => right,
        _ => &comparison.left,
    }
}

#[derive(Default)]
pub(super) struct Cells {
    cells: Vec<Cell>,
    /// The tests that hold in a row that does not reach their RuleID.
    pub hold_unbound: CellSet,
    pub relations: CellSet,
}

impl Cells {
    /// The cell of a mask with one bit.
    pub fn get(&self, bit: CellSet) -> &Cell {
        &self.cells[bit.first_index()]
    }

    pub fn among(&self, mask: CellSet) -> impl Iterator<Item = (CellSet, &Cell)> {
        self.cells
            .iter()
            .enumerate()
            .filter_map(|(index, cell)| Some((CellSet::single(index)?, cell)))
            .filter(move |(bit, _)| bit.overlaps(mask))
    }

    /// `None` if a mask has no room for its cells.
    pub fn add(&mut self, expression: &Expression) -> Option<Formula> {
        let cell = match (sole_id(expression), expression) {
            (Some(id), _) => Cell::Test { id: id.into(), expression: expression.clone() },
            (None, Logic::Leaf(comparison)) => Cell::Relation(comparison.clone()),
            (None, Logic::Group(operator, _)) => {
                let parts = gathered(expression).iter().map(|part| self.add(part)).collect::<Option<_>>()?;
                return Some(Logic::Group(*operator, parts));
            }
        };
        let bit = CellSet::single(self.cells.len())?;
        match &cell {
            Cell::Test { expression, .. } if compare::test(expression, None) => self.hold_unbound |= bit,
            Cell::Test { .. } => {}
            Cell::Relation(_) => self.relations |= bit,
        }
        self.cells.push(cell);
        Some(Logic::Leaf(bit))
    }
}

pub(super) fn mask_of(formula: &Formula) -> CellSet {
    formula.leaves().into_iter().fold(CellSet::EMPTY, |mask, bit| mask | *bit)
}

/// Expressions of which some row must meet one. Each can be planned alone.
pub(super) fn alternatives(expression: &Expression) -> Vec<Expression> {
    gathered(&Logic::Group(Operator::Or, vec![expression.clone()]))
}

/// Joins neighbouring alternatives about one RuleID. Views list allowed values so, by the hundred, and one walk does.
pub(super) fn with_lists_joined(rules: &Logic<Rule>) -> Logic<Rule> {
    let Logic::Group(operator, parts) = rules else { return rules.clone() };
    fn id(part: &Logic<Rule>) -> Option<&str> {
        if let [Logic::Leaf(rule)] = part.operands(Operator::Or)[..] { sole_id(&rule.expression) } else { None }
    }
    let lists = parts.chunk_by(|a, b| operator.plain() == Operator::Or && id(a).is_some() && id(a) == id(b));
    let join = |list: &[Logic<Rule>]| match (list, &list.iter().flat_map(Logic::leaves).collect::<Vec<_>>()[..]) {
        ([_, _, ..], all @ [first, ..]) => {
            let expression = Logic::Group(Operator::Or, all.iter().map(|rule| rule.expression.clone()).collect());
            Some(Logic::Leaf(Rule { expression, text: first.text.clone(), offset: first.offset }))
        }
        _ => list.first().map(with_lists_joined),
    };
    Logic::Group(*operator, lists.filter_map(join).collect())
}

/// The parts of a group, with those about the same RuleID joined into one.
fn gathered(group: &Expression) -> Vec<Expression> {
    let Logic::Group(operator, parts) = group else { return vec![group.clone()] };
    let plain = operator.plain();
    if plain == Operator::Xor {
        return parts.clone();
    }
    let (mut gathered, mut positions) = (Vec::<Vec<Expression>>::new(), HashMap::default());
    for part in parts.iter().flat_map(|part| part.operands(plain)) {
        let position = sole_id(part).map_or(gathered.len(), |id| *positions.entry(id).or_insert(gathered.len()));
        match gathered.get_mut(position) {
            Some(same) => same.push(part.clone()),
            None => gathered.push(vec![part.clone()]),
        }
    }
    let join = |mut same: Vec<Expression>| if same.len() == 1 { same.remove(0) } else { Logic::Group(plain, same) };
    gathered.into_iter().map(join).collect()
}

fn sole_id(expression: &Expression) -> Option<&str> {
    let leaves = expression.leaves();
    let id = &leaves.first()?.left.id;
    leaves.iter().all(|leaf| leaf.is_simple() && leaf.left.id == *id).then_some(id)
}
