//! The date for formats that demand one. The clock would make each run's output differ.

use crate::finding::Report;

const DAY: u64 = 86_400;
/// 1980-01-01, the date of the entries in the archive.
const DEFAULT: u64 = 315_532_800;
/// The end of the year 9999.
const LATEST: u64 = 253_402_300_799;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    /// Such as `2026-03-02`.
    pub date: String,
    /// Such as `09:00:00`.
    pub time: String,
}

impl Moment {
    /// What `SOURCE_DATE_EPOCH` says, or else when the latest of the models was written, or else a fixed date.
    pub fn of<'r>(reports: impl IntoIterator<Item = &'r Report>) -> Self {
        let seconds = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.trim().parse().ok());
        let written = || reports.into_iter().filter_map(|report| Self::read(report.time_stamp.as_deref()?)).max();
        seconds.filter(|seconds| *seconds <= LATEST).map(Self::at).or_else(written).unwrap_or(Self::at(DEFAULT))
    }

    /// A time stamp of ISO 8601. Few writers give a time zone, so none is heeded.
    fn read(stamp: &str) -> Option<Self> {
        let mut fields = stamp.get(..19)?.split(['-', 'T', ':']).map(|field| field.parse::<u64>().ok());
        let [year, month, day, hour, minute, second] = [(); 6].map(|()| fields.next().flatten());
        let (year, month) =
            (year.filter(|year| (1970..=9999).contains(year))?, month.filter(|month| (1..=12).contains(month))?);
        let day = day.filter(|day| (1..=days_in(year, month)).contains(day))?;
        let [hour, minute, second] =
            [(hour, 24), (minute, 60), (second, 60)].map(|(field, end)| field.filter(|field| *field < end));
        Some(Self {
            date: format!("{year}-{month:02}-{day:02}"),
            time: format!("{:02}:{:02}:{:02}", hour?, minute?, second?),
        })
    }

    /// So many seconds after the start of 1970.
    fn at(seconds: u64) -> Self {
        let (mut year, mut month, mut day) = (1970, 1, seconds / DAY);
        while let Some(rest) = day.checked_sub(days_in(year, month)) {
            (year, month, day) = (year + month / 12, month % 12 + 1, rest);
        }
        Self {
            date: format!("{year}-{month:02}-{:02}", day + 1),
            time: format!("{:02}:{:02}:{:02}", seconds % DAY / 3600, seconds % 3600 / 60, seconds % 60),
        }
    }
}

fn days_in(year: u64, month: u64) -> u64 {
    match month {
        2 => 28 + u64::from(year.is_multiple_of(4) && !year.is_multiple_of(100) || year.is_multiple_of(400)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_time_stamps_are_read() {
        let dates = ["2026-03-02T09:00:00+01:00", "2026-02-30T09:00:00", "02.03.2026 09:00:00", ""]
            .map(|stamp| Some(Moment::read(stamp)?.date));
        assert_eq!(dates, [Some("2026-03-02".into()), None, None, None]);
    }

    #[test]
    fn seconds_become_dates() {
        let written = [DEFAULT, 951_827_696, LATEST].map(Moment::at).map(|at| format!("{} {}", at.date, at.time));
        assert_eq!(written, ["1980-01-01 00:00:00", "2000-02-29 12:34:56", "9999-12-31 23:59:59"]);
    }
}
