//! Tells which columns of a table hold the coordinates: by its header or, without one, by what stands in them.

use super::Order;
use super::table::Row;

const EASTING: &[&str] = &[
    "e",
    "east",
    "easting",
    "eastings",
    "r",
    "rw",
    "rechts",
    "rechtswert",
    "ost",
    "ostwert",
    "est",
    "este",
    "oost",
    "øst",
    "öst",
    "itä",
];
const NORTHING: &[&str] = &[
    "n",
    "north",
    "northing",
    "northings",
    "hw",
    "hoch",
    "hochwert",
    "nord",
    "nordwert",
    "norte",
    "noord",
    "pohjoinen",
];
const HEIGHT: &[&str] = &[
    "z",
    "h",
    "height",
    "ht",
    "elev",
    "elevation",
    "level",
    "rl",
    "ortho",
    "orthometric",
    "alt",
    "altitude",
    "höhe",
    "hoehe",
    "hoogte",
    "cota",
    "quota",
    "høyde",
    "höjd",
    "korkeus",
];
/// A table is no wider.
const WIDEST: usize = 64;

pub(super) struct Columns<'r> {
    /// The two plan coordinates from left to right, and the height.
    pub coordinates: [usize; 3],
    pub number: Option<usize>,
    pub order: Option<Order>,
    pub header: Option<&'r Row>,
    pub first_row: usize,
}

impl<'r> Columns<'r> {
    pub fn of(rows: &'r [Row]) -> Option<Self> {
        let points: Vec<&Row> = rows.iter().filter(|row| row.number_count() >= 3).collect();
        let most = |holds: &dyn Fn(&Row) -> bool| 2 * points.iter().filter(|row| holds(row)).count() > points.len();
        let numeric: Vec<usize> = (0..WIDEST).filter(|column| most(&|row| row.number(*column).is_some())).collect();
        let guessed = guess(&points, &numeric)?;
        let mut first_row = rows.iter().position(|row| guessed.iter().all(|column| row.number(*column).is_some()))?;
        let width = rows[first_row].cells.len();
        // A faulty point above the first sound one is no title.
        let is_point = |row: &&Row| {
            row.cells.len() == width && guessed.iter().filter(|column| row.number(**column).is_some()).count() == 2
        };
        first_row -= rows[..first_row].iter().rev().take_while(is_point).count();

        let header = rows[..first_row].iter().rev().find_map(|row| Some((row, Named::of(row)?)));
        // Where blanks separate the cells, a heading of two words shifts the rest, and only their order is left.
        let named = header
            .as_ref()
            .filter(|(row, _)| row.cells.len() <= width)
            .and_then(|(_, named)| named.coordinates(&numeric));
        let coordinates = named.unwrap_or(guessed);
        Some(Self {
            coordinates,
            number: Some(0).filter(|column| !coordinates.contains(column)),
            order: header.as_ref().and_then(|(_, named)| named.order),
            header: header.map(|(row, _)| row),
            first_row,
        })
    }

    pub fn last(&self) -> usize {
        self.coordinates.into_iter().max().unwrap_or(0)
    }
}

/// Three columns of numbers that follow each other. Point numbers and codes are numbers too, but have no decimals.
fn guess(points: &[&Row], numeric: &[usize]) -> Option<[usize; 3]> {
    let has_decimals = |column: &&usize| {
        points.iter().any(|row| row.number(**column).is_some() && row.cells[**column].contains(['.', ',']))
    };
    let starts_with_number = numeric.len() > 3 && numeric[0] == 0 && !has_decimals(&&0);
    let triples = numeric[usize::from(starts_with_number)..].windows(3);
    triples.rev().max_by_key(|triple| triple.iter().filter(has_decimals).count())?.try_into().ok()
}

/// The columns that a header names.
struct Named {
    plan: [usize; 2],
    height: Option<usize>,
    /// Surveyors of many countries call the northing x, so x and y tell nothing.
    order: Option<Order>,
}

impl Named {
    fn of(row: &Row) -> Option<Self> {
        let headings: Vec<String> = row.cells.iter().map(|cell| cell.to_lowercase()).collect();
        let column = |names: &[&str]| {
            // A whole word goes before a letter, which may also stand for the point's number or a unit.
            let has = |heading: &str, is_word: bool| {
                let mut words = heading.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
                if is_word {
                    words.any(|word| word.len() > 1 && names.contains(&word))
                } else {
                    words.next().is_some_and(|word| names.contains(&word)) && !heading.contains(['°', 'º'])
                }
            };
            [true, false].into_iter().find_map(|is_word| headings.iter().position(|heading| has(heading, is_word)))
        };
        let height = column(HEIGHT);
        if let Some((east, north)) = column(EASTING).zip(column(NORTHING)).filter(|(east, north)| east != north) {
            let order = if east < north { Order::EastingFirst } else { Order::NorthingFirst };
            return Some(Self { plan: [east.min(north), east.max(north)], height, order: Some(order) });
        }
        let (x, y) = column(&["x"]).zip(column(&["y"]))?;
        Some(Self { plan: [x.min(y), x.max(y)], height, order: None })
    }

    /// `None` if they are not among the `numeric` columns.
    fn coordinates(&self, numeric: &[usize]) -> Option<[usize; 3]> {
        let height = self.height.or_else(|| numeric.iter().copied().find(|column| *column > self.plan[1]))?;
        Some([self.plan[0], self.plan[1], height])
            .filter(|columns| columns.iter().all(|column| numeric.contains(column)) && !self.plan.contains(&height))
    }
}
