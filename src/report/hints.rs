//! Likely causes of a finding that lie outside the clause it cites. A hint never changes a verdict.

use crate::engine::Deviation;
use crate::spec::{Profile, Requirement};
use crate::wire::{CallType, Ie};

const CLOCK: &str = "is the device's clock set to UTC? `mcxtest doctor` shows how far it is from the tester's, \
                     and `timing.clock` in the device file says how far it may be";
const LOOPBACK: &str = "if the call type outlasted its timer, check that the device ignores its own looped-back \
                        multicast: hearing its own announcement restarts that timer";

pub fn hint(finding: &Deviation, profile: Profile) -> Option<&'static str> {
    use Requirement::*;
    let wanted = |ie| finding.differences.iter().find(|difference| difference.ie == ie).map(|found| &found.wanted);
    let is_still_raised = wanted(Ie::CallType).is_some_and(|wanted| *wanted == CallType::Basic.to_string());
    match finding.requirement {
        CallStartTimeUtc if wanted(Ie::CallStartTime).is_some() => Some(CLOCK),
        // Only where an announcement restarts the downgrade timer.
        PriorityKeptAlive | PriorityTimesOut | AdoptedChangeStartsTimer | PriorityEndedAdopted
            if is_still_raised && !profile.times_priority_from_change() =>
        {
            Some(LOOPBACK)
        }
        _ => None,
    }
}
