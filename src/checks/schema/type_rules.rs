//! The WHERE rules of defined types. Each depends on one value alone.

use super::interval::Interval::{self, AtLeast, Below, Between, Positive};
use crate::model::Value;
use crate::schema::TypeName;
use crate::words::either;

#[derive(Debug, Clone, Copy)]
pub(super) struct TypeRule {
    pub declarer: TypeName,
    pub label: &'static str,
    demand: Demand,
}

#[derive(Debug, Clone, Copy)]
enum Demand {
    Number(Interval),
    Word(&'static [&'static str]),
    /// One of the [`ANGLE_PARTS`].
    AnglePart(usize, Interval),
    /// So many leading parts of an angle do not mix signs.
    OneSign(usize),
}

const ANGLE_PARTS: [&str; 4] = ["degrees", "minutes", "seconds", "millionths of a second"];

impl TypeRule {
    pub fn find(declarer: TypeName, label: &'static str) -> Option<Self> {
        use Demand::{AnglePart, Number, OneSign, Word};
        use TypeName::*;
        let demand = match (declarer, label) {
            (IfcHeatingValueMeasure | IfcPositiveInteger | IfcPositiveLengthMeasure, "WR1")
            | (IfcPositivePlaneAngleMeasure | IfcPositiveRatioMeasure, "WR1")
            | (IfcCardinalPointReference, "GreaterThanZero") => Number(Positive),
            (IfcNonNegativeLengthMeasure, "NotNegative") => Number(AtLeast(0)),
            (IfcNormalisedRatioMeasure | IfcSpecularRoughness, "WR1") => Number(Between(0, 1)),
            (IfcPHMeasure, "WR21") => Number(Between(0, 14)),
            (IfcDimensionCount, "WR1") => Number(Between(1, 3)),

            (IfcMonthInYearNumber, "ValidRange" | "WR1") => Number(Between(1, 12)),
            (IfcDayInMonthNumber, "ValidRange") => Number(Between(1, 31)),
            (IfcDayInWeekNumber, "ValidRange") => Number(Between(1, 7)),
            (IfcDaylightSavingHour, "WR1") => Number(Between(0, 2)),
            (IfcHourInDay, "WR1") => Number(Between(0, 23)),
            (IfcMinuteInHour, "WR1") => Number(Between(0, 59)),
            (IfcSecondInMinute, "WR1") => Number(Below(0, 60)),

            (IfcCompoundPlaneAngleMeasure, "WR1") => AnglePart(0, Between(-360, 359)),
            (IfcCompoundPlaneAngleMeasure, "WR2") => AnglePart(1, Between(-60, 59)),
            (IfcCompoundPlaneAngleMeasure, "WR3") => AnglePart(2, Between(-60, 59)),
            (IfcCompoundPlaneAngleMeasure, "WR4") => OneSign(3),
            (IfcCompoundPlaneAngleMeasure, "MinutesInRange") => AnglePart(1, Between(-59, 59)),
            (IfcCompoundPlaneAngleMeasure, "SecondsInRange") => AnglePart(2, Between(-59, 59)),
            (IfcCompoundPlaneAngleMeasure, "MicrosecondsInRange") => AnglePart(3, Between(-999_999, 999_999)),
            (IfcCompoundPlaneAngleMeasure, "ConsistentSign") => OneSign(4),

            (IfcBoxAlignment, "WR1") => Word(&[
                "top-left",
                "top-middle",
                "top-right",
                "middle-left",
                "center",
                "middle-right",
                "bottom-left",
                "bottom-middle",
                "bottom-right",
            ]),
            (IfcFontStyle, "WR1") => Word(&["normal", "italic", "oblique"]),
            (IfcFontVariant, "WR1") => Word(&["normal", "small-caps"]),
            (IfcFontWeight, "WR1") => {
                Word(&["normal", "small-caps", "100", "200", "300", "400", "500", "600", "700", "800", "900"])
            }
            (IfcTextAlignment, "WR1") => Word(&["left", "right", "center", "justify"]),
            (IfcTextDecoration, "WR1") => Word(&["none", "underline", "overline", "line-through", "blink"]),
            (IfcTextTransformation, "WR1") => Word(&["capitalize", "uppercase", "lowercase", "none"]),
            _ => return None,
        };
        Some(Self { declarer, label, demand })
    }

    #[inline]
    pub fn is_violated_by(&self, value: Value) -> bool {
        let is_outside = |value: Value, interval: Interval| value.number().is_some_and(|n| !interval.contains(n));
        match self.demand {
            Demand::Number(interval) => is_outside(value, interval),
            Demand::Word(words) => value.text().is_some_and(|text| !words.contains(&&*text)),
            Demand::AnglePart(index, interval) => is_outside(value.item(index), interval),
            Demand::OneSign(count) => {
                let parts = || value.items().take(count).filter_map(Value::integer);
                parts().any(i64::is_positive) && parts().any(i64::is_negative)
            }
        }
    }

    /// Whether the rule is about a number, and holds for this one.
    #[inline]
    pub fn allows(&self, number: f64) -> bool {
        matches!(self.demand, Demand::Number(interval) if interval.contains(number))
    }

    /// What the rule asks for, to follow "but".
    pub fn demand(&self) -> String {
        match self.demand {
            Demand::Number(interval) => format!("must be {interval}"),
            Demand::Word(words) => format!("must be {}", quoted(words)),
            Demand::AnglePart(index, interval) => format!("its {} must be {interval}", ANGLE_PARTS[index]),
            Demand::OneSign(_) => "its parts must all have the same sign".into(),
        }
    }

    pub fn help(&self) -> String {
        match self.demand {
            Demand::Number(interval) => format!("write a value that is {interval}, as every {} is", self.declarer),
            Demand::Word(_) => "write one of these, in lower case".into(),
            Demand::AnglePart(..) => "carry the excess over to the next larger part, within one turn".into(),
            Demand::OneSign(_) => "for south or west make every part negative, as in (-71,-3,-35)".into(),
        }
    }
}

/// `'a', 'b' or 'c'`
pub(super) fn quoted(words: &[&str]) -> String {
    either(words.iter().map(|word| format!("'{word}'")))
}
