//! The summary's line for each call and each UE.

use super::{WIDTH, tally, wrapped};
use crate::monitor::{CallRow, UeRow};
use crate::text::{counted, joined, shortened};

/// The types that a call went through. Many changes are only counted.
pub fn call_types(call: &CallRow) -> String {
    let short = |name: &String| name.to_lowercase().replace(" group call", "");
    match call.type_changes {
        ..3 => joined(call.call_types.iter().map(short), " > "),
        changes => format!("{changes} changes of type"),
    }
}

/// The less telling parts give way, so that it stays one line.
pub fn call(call: &CallRow) -> String {
    let line = |between: &str, types: &str, senders: &str| {
        let (frames, messages) =
            (format!("{} to {}", call.first_frame, call.last_frame), counted(call.messages, "message"));
        let (id, seconds, findings) = (call.call_id, call.seconds, tally(call.counts));
        format!("{id} of {between} ({types}): frames {frames}, {seconds:.1} s, {messages} from {senders}; {findings}")
    };
    let excess = |line: &str| line.chars().count().saturating_sub(WIDTH - 2);
    let (types, count) = (call_types(call), counted(call.senders.len(), "UE"));
    let whole = line(&call.between, &types, &joined(&call.senders, ", "));
    if excess(&whole) == 0 {
        return whole;
    }
    let mut types = types.replace(" call", "");
    if excess(&line(&call.between, &types, &count)) > 0 && call.type_changes > 0 {
        types = counted(call.type_changes, "change");
    }
    let room = match excess(&line(&call.between, &types, &count)) {
        0 => usize::MAX,
        excess => call.between.chars().count().saturating_sub(excess + "...".len()).max(8),
    };
    line(&shortened(&call.between, room), &types, &count)
}

/// With its measured timers on the lines below.
pub fn ue(ue: &UeRow) -> String {
    let user = ue.user_id.as_ref().map(|id| format!(" ({id})")).unwrap_or_default();
    let line = format!("{}{user}: {}; {}", ue.source, counted(ue.messages, "message"), tally(ue.counts));
    let timers = ue.timers.iter().map(|reading| format!("{} {} ({})", reading.name, reading.value, reading.support()));
    if ue.timers.is_empty() { line } else { line + "\n" + &wrapped("    measured: ", "      ", timers, ", ") }
}
