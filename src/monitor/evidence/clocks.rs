//! Steps of the capture's clock, as the clocks of the UEs show them.

use crate::monitor::FrameNumber;
use crate::monitor::subject::Sighting;
use crate::time::{Span, millis};
use crate::wire::WireTime;
use serde::Serialize;
use std::net::IpAddr;

/// A UE writes whole seconds.
const PLAY: Span = Span::millis(1500);
/// Two free-running clocks part by less than one in this many.
const DRIFT: i64 = 5000;
const MOST_STEPS: usize = 32;

/// The capture's clock and those of some UEs moved apart between two frames.
#[derive(Clone, Debug, Serialize)]
pub struct ClockStep {
    pub after_frame: FrameNumber,
    pub before_frame: FrameNumber,
    #[serde(rename = "by_ms", with = "millis")]
    pub by: Span,
    /// With only one, it may be that UE's clock that was set.
    pub shown_by: Vec<IpAddr>,
}

/// A UE's latest statement of the time.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub at: Sighting,
    pub says: WireTime,
}

impl Stamp {
    fn lag(self) -> Span {
        self.at.time - self.says.instant()
    }

    pub fn compare(self, next: Stamp, steps: &mut Vec<ClockStep>) {
        let (by, play) = (next.lag() - self.lag(), PLAY + (next.at.time - self.at.time).abs().scaled(1, DRIFT));
        if by.abs() <= play {
            return;
        }
        let (after_frame, before_frame, source) = (self.at.frame, next.at.frame, next.at.source);
        let is_same = |step: &&mut ClockStep| (step.by - by).abs() <= play * 2 && after_frame < step.before_frame;
        if let Some(step) = steps.iter_mut().find(is_same) {
            step.after_frame = step.after_frame.max(after_frame);
            step.shown_by.push(source);
        } else if steps.len() < MOST_STEPS {
            steps.push(ClockStep { after_frame, before_frame, by, shown_by: vec![source] });
        }
    }
}
