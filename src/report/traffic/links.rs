//! The account of the links: who seems not to have heard whom, and what is put down to that.

use super::wrapped;
use crate::monitor::{ClockStep, Link, Spell, Spells, Summary};
use crate::text::{counted, joined};
use crate::time::{Instant, Span};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::net::IpAddr;

/// All that one listener seems to have missed.
pub struct Hearing<'a> {
    /// `None` is the capture point.
    pub listener: Option<IpAddr>,
    links: Vec<&'a Link>,
    pub spells: Spells,
}

/// The capture point first, and then the worst.
pub fn by_listener(summary: &Summary) -> Vec<Hearing<'_>> {
    let mut listeners = BTreeMap::new();
    for link in &summary.links {
        let fresh = || Hearing { listener: link.listener, links: Vec::new(), spells: Spells::default() };
        let hearing = listeners.entry(link.listener).or_insert_with(fresh);
        hearing.links.push(link);
        hearing.spells.join(&link.spells);
    }
    let mut hearings: Vec<_> = listeners.into_values().collect();
    hearings.iter_mut().for_each(|hearing| hearing.links.sort_by_key(|link| Reverse(link.missed)));
    hearings.sort_by_key(|hearing| (hearing.listener.is_some(), Reverse(hearing.spells.total())));
    hearings
}

/// Hours, minutes and seconds in UTC.
pub fn time_of_day(time: Instant) -> String {
    let seconds = time.since_epoch().as_nanos().div_euclid(Span::SECOND.as_nanos()).rem_euclid(86_400);
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

pub fn period(spell: &Spell) -> String {
    match [spell.from, spell.to].map(time_of_day) {
        [from, to] if from == to => from,
        [from, to] => format!("{from} to {to}"),
    }
}

/// The first `most` of them, and how many more there are.
fn some_of(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = items.len().checked_sub(most).filter(|more| *more > 0).map(|more| format!(" and {more} more"));
    joined(items.take(most), ", ") + &more.unwrap_or_default()
}

impl Hearing<'_> {
    pub fn listener(&self) -> String {
        self.listener.map_or("The capture point".to_owned(), |listener| listener.to_string())
    }

    pub fn senders(&self, most: usize) -> String {
        some_of(self.links.iter().map(|link| link.sender.to_string()), most)
    }

    /// Replies in the same spells point to a weak link, or to a UE that hears and does not heed.
    pub fn missed(&self) -> String {
        let missed = counted(self.spells.total(), "frame");
        match self.links.iter().map(|link| link.answered).sum() {
            0 => missed,
            answered => format!("{missed}; it answered {answered} meanwhile"),
        }
    }

    /// The spells with the most missed frames, in the order of time.
    pub fn times(&self, most: usize) -> String {
        let mut spells: Vec<_> = self.spells.list().iter().collect();
        spells.sort_by_key(|spell| Reverse(spell.count));
        let shown = most.min(spells.len());
        spells[..shown].sort_by_key(|spell| spell.from);
        some_of(spells.into_iter().map(period), most)
    }

    pub fn text(&self) -> String {
        let who = format!("{} seems not to have heard {}", self.listener(), self.senders(3));
        let parts = [who, format!("({}),", self.missed()), format!("at {} UTC", self.times(3))];
        wrapped("", "    ", parts, " ")
    }
}

fn step(ClockStep { after_frame, before_frame, by, shown_by }: &ClockStep) -> String {
    let (seconds, way) = ((by.abs().as_millis() / 1000.0).round(), if *by < Span::ZERO { "back" } else { "forward" });
    let place = format!("{way} by about {seconds} s between frames {after_frame} and {before_frame}");
    match &shown_by[..] {
        [ue] => format!("The capture's clock steps {place}, or else that of {ue} steps the other way."),
        ues => format!("The capture's clock steps {place}, against the clocks of {}.", counted(ues.len(), "UE")),
    }
}

/// The steps of the capture's clock, and what is no finding because something else explains it.
pub fn remarks(summary: &Summary) -> Vec<String> {
    let mut counts = BTreeMap::new();
    summary.explained.iter().for_each(|explained| *counts.entry(explained.requirement).or_insert(0) += explained.count);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| Reverse(*count));
    let listed = some_of(counts.iter().map(|(requirement, count)| format!("{requirement} ({count})")), 8);
    let explained =
        (!counts.is_empty()).then(|| format!("Put down to loss or other causes, and not to the UEs: {listed}."));
    summary.clock_steps.iter().map(step).chain(explained).collect()
}
