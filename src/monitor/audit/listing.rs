//! The list of findings, in which repeats are counted.

use super::Grouped;
use crate::monitor::Finding;
use crate::spec::{Profile, Requirement, Severity};
use crate::text::shortened;
use crate::time::Instant;
use std::net::IpAddr;

/// Different findings of one sender on one requirement that are listed; the rest are counted.
const LISTED_ALIKE: usize = 20;
const LISTED_FINDINGS: usize = 5000;
const LISTED_FRAMES: usize = 20;

#[derive(Default)]
pub struct Listing(foldhash::HashMap<(Option<IpAddr>, Requirement, Severity), Vec<usize>>);

impl Listing {
    /// Adds a finding and `more` like it, and gives its entry if that is a new one.
    pub fn add(
        &mut self,
        listed: &mut Vec<Grouped>,
        finding: Finding,
        profile: Profile,
        time: Instant,
        more: u64,
    ) -> Option<usize> {
        let Finding { frame, source, requirement, severity, text, doubt, .. } = finding;
        // Once the list is full, one entry for each requirement and severity takes the rest.
        let is_apart = listed.len() < LISTED_FINDINGS || self.0.contains_key(&(Some(source), requirement, severity));
        let alike = self.0.entry((is_apart.then_some(source), requirement, severity)).or_default();
        let same = alike.iter().find(|index| listed[**index].source == source && listed[**index].text == text);
        match (same, alike.last()) {
            (Some(index), _) => {
                let same = &mut listed[*index];
                (same.count, same.unlisted) = (same.count + 1, same.unlisted + more);
                same.frames.extend((same.frames.len() < LISTED_FRAMES).then_some(frame));
                None
            }
            (None, Some(last)) if alike.len() >= LISTED_ALIKE || listed.len() >= LISTED_FINDINGS => {
                listed[*last].unlisted += 1 + more;
                None
            }
            (None, _) => {
                alike.push(listed.len());
                listed.push(Grouped {
                    frame,
                    source,
                    requirement,
                    clause: requirement.clause(profile),
                    basis: requirement.basis(profile),
                    severity,
                    text: shortened(&text, 600).into_owned(),
                    doubt,
                    count: 1,
                    frames: vec![frame],
                    unlisted: more,
                    evidence: None,
                    profile,
                    time,
                });
                Some(listed.len() - 1)
            }
        }
    }
}
