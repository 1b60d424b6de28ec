//! The offsets of `Time.zone`. The host is asked once for each period between two clock changes.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use magnus::rb_sys::AsRawValue;
use magnus::Error;
use props_engine::Moment;
use rb_sys::VALUE;

use super::pins::Pins;
use crate::host::Host;

/// They are searched in order.
const MAX_PERIODS: usize = 128;

#[derive(Default)]
pub struct Zone {
    /// The pinned zone that the periods belong to.
    current: Cell<VALUE>,
    periods: RefCell<Vec<(Range<i64>, Option<i32>)>>,
}

impl Zone {
    /// The offset in seconds, `Some(None)` for UTC itself, or `None` if there is no ordinary zone.
    #[inline]
    pub fn offset_at(&self, host: Host, pins: &Pins, moment: Moment) -> Result<Option<Option<i32>>, Error> {
        // A view may change the zone between any two values.
        let zone = host.time_zone()?;
        if self.current.get() == zone.as_raw() {
            if let Some((_, offset)) = self.periods.borrow().iter().find(|(span, _)| span.contains(&moment.seconds)) {
                return Ok(Some(*offset));
            }
        }
        let Some((from, until, offset)) = host.zone_period(zone, moment.seconds)? else { return Ok(None) };
        if self.current.get() != zone.as_raw() || self.periods.borrow().len() >= MAX_PERIODS {
            self.periods.take();
            self.current.set(pins.pin(zone)?.as_raw());
        }
        self.periods.borrow_mut().push((from.unwrap_or(i64::MIN)..until.unwrap_or(i64::MAX), offset));
        Ok(Some(offset))
    }

    pub fn heap_size(&self) -> usize {
        self.periods.try_borrow().map_or(0, |periods| size_of_val(&periods[..]))
    }

    pub fn forget(&self) {
        self.current.take();
        self.periods.take();
    }
}
