//! Dates and times as text, for the years and offsets that have one obvious spelling.

const SECONDS_PER_DAY: i64 = 86_400;

/// A calendar date in the years 1 to 9999.
#[derive(Debug, Clone, Copy)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

impl Date {
    /// `None` when the year does not fit four digits.
    pub fn new(year: i64, month: u8, day: u8) -> Option<Self> {
        (1..=9999).contains(&year).then_some(Self { year: year as u16, month, day })
    }

    /// Reads `2025-04-01`. Gives `None` before 1583, when Ruby's calendar is still the Julian one.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = *text else { return None };
        let (year, month, day) = (number(&[y1, y2, y3, y4])?, number(&[m1, m2])?, number(&[d1, d2])?);
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let last_day = match month {
            2 => 28 + u32::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => return None,
        };
        Self::new(year.into(), month as u8, day as u8).filter(|_| year >= 1583 && (1..=last_day).contains(&day))
    }

    /// The inverse of [`from_unix_days`](Self::from_unix_days).
    fn unix_days(self) -> i64 {
        let year = i64::from(self.year) - i64::from(self.month <= 2);
        let day_of_year = (153 * ((i64::from(self.month) + 9) % 12) + 2) / 5 + i64::from(self.day) - 1;
        365 * year + year / 4 - year / 100 + year / 400 + day_of_year - 719_468
    }

    /// The Gregorian date `days` after 1970-01-01. Years are counted from March, in 400-year eras,
    /// so that the leap day comes last.
    fn from_unix_days(days: i64) -> Option<Self> {
        let days = days + 719_468;
        let (era, day_of_era) = (days.div_euclid(146_097), days.rem_euclid(146_097));
        let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
        let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
        let months_since_march = (5 * day_of_year + 2) / 153;
        let day = day_of_year - (153 * months_since_march + 2) / 5 + 1;
        let month = (months_since_march + 2) % 12 + 1;
        Self::new(era * 400 + year_of_era + i64::from(month <= 2), month as u8, day as u8)
    }

    pub(crate) fn write(self, out: &mut Vec<u8>) {
        self.write_opening(out);
        out.push(b'"');
    }

    fn write_opening(self, out: &mut Vec<u8>) {
        write_field::<4>(out, b'"', self.year.into());
        write_field::<2>(out, b'-', self.month.into());
        write_field::<2>(out, b'-', self.day.into());
    }
}

/// A point in time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Moment {
    /// Since 1970-01-01 in UTC.
    pub seconds: i64,
    /// Within that second.
    pub nanoseconds: u32,
}

impl Moment {
    /// Reads a database's `2025-04-01 12:30:00.25` as UTC. The fraction has at most six digits.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (date, time) = text.split_at_checked(10)?;
        let [b' ', h1, h2, b':', m1, m2, b':', s1, s2, ref fraction @ ..] = *time else { return None };
        let (hour, minute, second) = (number(&[h1, h2])?, number(&[m1, m2])?, number(&[s1, s2])?);
        let nanoseconds = match fraction {
            [] => 0,
            [b'.', digits @ ..] if (1..=6).contains(&digits.len()) => {
                number(digits)? * 10u32.pow(9 - digits.len() as u32)
            }
            _ => return None,
        };
        let seconds = Date::parse(date)?.unix_days() * SECONDS_PER_DAY + i64::from(hour * 3600 + minute * 60 + second);
        (hour < 24 && minute < 60 && second < 60).then_some(Self { seconds, nanoseconds })
    }

    /// Appends the twenty digits from the year to the microsecond in UTC, unless the year has more than four.
    pub fn write_digits(self, out: &mut Vec<u8>) -> Option<()> {
        let Timestamp { date, second_of_day: second, .. } = Timestamp::new(self, None, 6)?;
        out.extend(digits::<8>(u32::from(date.year) * 10_000 + u32::from(date.month) * 100 + u32::from(date.day)));
        out.extend(digits::<6>(second / 3600 * 10_000 + second / 60 % 60 * 100 + second % 60));
        out.extend(digits::<6>(self.nanoseconds / 1000));
        Some(())
    }
}

/// A moment as a clock at some offset from UTC shows it.
#[derive(Debug, Clone, Copy)]
pub struct Timestamp {
    date: Date,
    second_of_day: u32,
    nanoseconds: u32,
    offset_minutes: Option<i16>,
    precision: u8,
    is_iso_8601: bool,
}

impl Timestamp {
    /// `offset` is in seconds, or `None` for UTC itself, which is written `Z`. `precision` is the
    /// number of fractional digits.
    ///
    /// Gives `None` for a year beyond four digits, an offset that is not whole minutes, or a
    /// precision beyond nanoseconds.
    pub fn new(Moment { seconds, nanoseconds }: Moment, offset: Option<i32>, precision: u8) -> Option<Self> {
        let shift = i64::from(offset.unwrap_or(0));
        if shift % 60 != 0 || shift.abs() >= SECONDS_PER_DAY || precision > 9 {
            return None;
        }
        let local = seconds.checked_add(shift)?;
        Some(Self {
            date: Date::from_unix_days(local.div_euclid(SECONDS_PER_DAY))?,
            second_of_day: local.rem_euclid(SECONDS_PER_DAY) as u32,
            nanoseconds,
            offset_minutes: offset.map(|seconds| (seconds / 60) as i16),
            precision,
            is_iso_8601: true,
        })
    }

    /// The same, written as Ruby's `Time#to_s` writes it: `2025-04-01 12:30:00 +0200`.
    #[must_use]
    pub fn as_ruby_text(self) -> Self {
        Self { precision: 0, is_iso_8601: false, ..self }
    }

    pub(crate) fn write(self, out: &mut Vec<u8>) {
        self.date.write_opening(out);
        write_field::<2>(out, if self.is_iso_8601 { b'T' } else { b' ' }, self.second_of_day / 3600);
        write_field::<2>(out, b':', self.second_of_day / 60 % 60);
        write_field::<2>(out, b':', self.second_of_day % 60);
        if self.precision > 0 {
            write_field::<9>(out, b'.', self.nanoseconds);
            out.truncate(out.len() - usize::from(9 - self.precision));
        }
        self.write_offset(out);
        out.push(b'"');
    }

    fn write_offset(self, out: &mut Vec<u8>) {
        let Some(minutes) = self.offset_minutes else {
            return if self.is_iso_8601 { out.push(b'Z') } else { out.extend_from_slice(b" UTC") };
        };
        let sign = if minutes < 0 { b'-' } else { b'+' };
        let size = u32::from(minutes.unsigned_abs());
        if self.is_iso_8601 {
            write_field::<2>(out, sign, size / 60);
            write_field::<2>(out, b':', size % 60);
        } else {
            out.push(b' ');
            write_field::<4>(out, sign, size / 60 * 100 + size % 60);
        }
    }
}

#[inline]
fn number(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| digit.is_ascii_digit().then(|| number * 10 + u32::from(digit - b'0')))
}

#[inline]
fn write_field<const WIDTH: usize>(out: &mut Vec<u8>, lead: u8, number: u32) {
    out.push(lead);
    out.extend_from_slice(&digits::<WIDTH>(number));
}

#[inline]
fn digits<const WIDTH: usize>(mut number: u32) -> [u8; WIDTH] {
    let mut digits = [0; WIDTH];
    for digit in digits.iter_mut().rev() {
        *digit = b'0' + (number % 10) as u8;
        number /= 10;
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(seconds: i64, offset: Option<i32>, precision: u8) -> Option<String> {
        let mut out = Vec::new();
        Timestamp::new(Moment { seconds, nanoseconds: 678_901_234 }, offset, precision)?.write(&mut out);
        Some(String::from_utf8(out).unwrap().trim_matches('"').to_owned())
    }

    #[test]
    fn writes_iso_8601() {
        assert_eq!(text(951_782_400, None, 3).unwrap(), "2000-02-29T00:00:00.678Z");
        assert_eq!(text(0, Some(-12_600), 0).unwrap(), "1969-12-31T20:30:00-03:30");
        assert_eq!(text(-1, Some(0), 9).unwrap(), "1969-12-31T23:59:59.678901234+00:00");
    }

    #[test]
    fn writes_rubys_text() {
        for (offset, expected) in [(None, "1970-01-01 00:00:01 UTC"), (Some(-12_600), "1969-12-31 20:30:01 -0330")] {
            let mut out = Vec::new();
            Timestamp::new(Moment { seconds: 1, nanoseconds: 9 }, offset, 9).unwrap().as_ruby_text().write(&mut out);
            assert_eq!(out, format!("{expected:?}").as_bytes());
        }
    }

    #[test]
    fn reads_back_every_day() {
        for days in -141_000..2_932_896 {
            let mut text = Vec::new();
            Date::from_unix_days(days).unwrap().write(&mut text);
            assert_eq!(Date::parse(&text[1..11]).unwrap().unix_days(), days);
        }
    }

    #[test]
    fn reads_only_real_moments() {
        assert_eq!(
            Moment::parse(b"2000-02-29 00:00:01.25"),
            Some(Moment { seconds: 951_782_401, nanoseconds: 250_000_000 })
        );
        for text in [
            "1900-02-29 00:00:00",
            "2000-01-01 24:00:00",
            "2000-01-01 00:00:60",
            "2000-01-01 00:00:00+01",
            "2000-01-01",
        ] {
            assert_eq!(Moment::parse(text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn declines_what_has_no_obvious_spelling() {
        assert_eq!(text(253_402_300_800, None, 3), None);
        assert_eq!(text(i64::MIN, Some(-60), 3), None);
        assert_eq!(text(0, Some(61), 3), None);
        assert_eq!(text(0, None, 10), None);
    }
}
