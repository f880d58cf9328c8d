//! The values that a device file says are configured in the device, and those that the bench grants it.

use crate::script::{LoadError, duration::duration, yaml::Node};
use crate::spec::{Allowance, Settings, Switch, Timer, Timing, UserPriority};
use crate::text::{Named, same_name};
use crate::time::Span;

pub const TIMING_KEYS: &[&str] = &["allowance", "reaction", "settle", "response", "clock", "startup"];

fn timer_name(key: &Node) -> Result<Timer, LoadError> {
    let computed = [
        ("TFG2", "it is random, and follows from the refresh interval"),
        ("TFG6", "set MaxDuration"),
        ("TFG14", "set ImminentPerilCallCancel; in mcptt-priority-id TFG14 is random and needs no value"),
    ];
    match computed.iter().find(|(name, _)| key.scalar().is_some_and(|typed| same_name(name, typed))) {
        Some((name, hint)) => Err(key.place.error(format!("{name} is computed, not configured")).hint(*hint)),
        None => key.named(),
    }
}

pub fn settings(file: &Node) -> Result<Settings, LoadError> {
    let table = |key| file.get(key).map_or(Ok(&[][..]), Node::entries);
    let mut settings = Settings::default();
    for (name, value) in table("timers")? {
        let (timer, span) = (timer_name(name)?, duration(value)?);
        if span < Span::millis(1) {
            return Err(value.place.error("a timer is 1 ms or more"));
        }
        settings.timers.insert(timer, span);
    }
    for (name, value) in table("counters")? {
        let counter = name.named()?;
        settings.counters.insert(counter, value.parsed::<std::num::NonZeroU8>("a count from 1 to 255")?.get().into());
    }
    for switch in Switch::ALL {
        settings.switches.extend(file.read(switch.name(), Node::boolean)?.map(|on| (*switch, on)));
    }
    Ok(settings)
}

pub fn user_priority(node: &Node) -> Result<UserPriority, LoadError> {
    node.parsed("a priority from 0 to 255")
}

pub fn priority_levels(node: &Node) -> Result<u16, LoadError> {
    let levels = node.text()?.parse().ok().filter(|levels| (4..=256).contains(levels));
    levels.ok_or_else(|| node.place.error("the number of priority levels is from 4 to 256"))
}

pub fn timing(node: &Node, default: Timing) -> Result<Timing, LoadError> {
    node.only_keys(TIMING_KEYS)?;
    let allowance = |node: &Node| match node.text()?.replace('.', "") {
        name if same_name(&name, "ts36508") || name == "36508" => Ok(Allowance::Ts36508),
        _ => duration(node).map(Allowance::Fixed).map_err(|error| error.hint("give a duration, or `ts-36.508`")),
    };
    Ok(Timing {
        allowance: node.read("allowance", allowance)?.unwrap_or(default.allowance),
        reaction: node.read("reaction", duration)?.unwrap_or(default.reaction),
        settle: node.read("settle", duration)?.unwrap_or(default.settle),
        response: node.read("response", duration)?.unwrap_or(default.response),
        clock: node.read("clock", duration)?.unwrap_or(default.clock),
    })
}
