//! The length unit of each map projection in the EPSG register. `from_proj.py` writes the table.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// The code in a name such as `EPSG:25832`. Of `EPSG:25832+5783` it is that of the plan.
pub fn code(name: &str) -> Option<u32> {
    let (authority, rest) = name.split_once(':')?;
    let digits = rest.trim_start_matches([':', ' ']).split(|letter: char| !letter.is_ascii_alphanumeric()).next()?;
    digits.parse().ok().filter(|_| authority.trim().eq_ignore_ascii_case("EPSG"))
}

/// In metres, for a projected system or a compound one that builds on it.
pub fn unit(code: u32) -> Option<f64> {
    static UNITS: LazyLock<Vec<(RangeInclusive<u32>, f64)>> = LazyLock::new(|| {
        let lines = include_str!("units.txt").lines().filter(|line| !line.starts_with('#'));
        let mut units: Vec<_> = lines.filter_map(read_line).flatten().collect();
        units.sort_by_key(|(codes, _)| *codes.start());
        units
    });
    let (codes, unit) = UNITS.get(UNITS.partition_point(|(codes, _)| *codes.end() < code))?;
    codes.contains(&code).then_some(*unit)
}

fn read_line(line: &str) -> Option<Vec<(RangeInclusive<u32>, f64)>> {
    let (unit, runs) = line.split_once(' ')?;
    let read_run = |run: &str| {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        Some((first.parse().ok()?..=last.parse().ok()?, unit.parse().ok()?))
    };
    runs.split(' ').map(read_run).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_table_is_read() {
        let lines = include_str!("units.txt").lines().filter(|line| !line.starts_with('#'));
        assert_eq!(lines.filter(|line| read_line(line).is_none()).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn only_map_projections_have_a_unit() {
        let (utm, arizona, utm_with_height, wgs_84) = (25832, 2222, 5555, 4326);
        assert_eq!([utm, arizona, utm_with_height].map(unit), [Some(1.0), Some(0.3048), Some(1.0)]);
        assert_eq!([wgs_84, 0, u32::MAX].map(unit), [None; 3]);
    }

    #[test]
    fn codes_are_read_as_people_write_them() {
        assert_eq!(["EPSG:25832", "epsg: 25832", "EPSG::25832", "EPSG:25832+5783"].map(code), [Some(25832); 4]);
        assert_eq!(["25832", "ESRI:25832", "EPSG:", "EPSG:12abc", "EPSG:99999999999"].map(code), [None; 5]);
    }
}
