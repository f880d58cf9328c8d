//! The user, its groups, and the other members, whom the tester plays.

use super::Reader;
use crate::documents::elements::*;
use crate::documents::tree::Element;
use crate::script::LoadError;
use crate::spec::{Group, Peer, UserPriority};
use crate::text::joined;
use std::cmp::Reverse;
use std::net::IpAddr;

impl<'a> Reader<'a> {
    /// Gives the `list-service` of the group that most cases use.
    pub(super) fn identities(&mut self) -> Result<Option<&'a Element>, LoadError> {
        let profile = self.root(Kind::UserProfile);
        match profile.map(|root| root.one(&root.namespace, self.service.user_id())).transpose()?.flatten() {
            Some(element) => {
                self.import.device.user_id = element.id(None)?;
                self.found("user_id", &element.text, element);
            }
            None => self.missing("user_id", "the ID of the device's user, from its user profile"),
        }
        let (list, entry) = self.service.group_list();
        let listed = profile.map_or(Vec::new(), |root| root.all(&root.namespace, &format!("{list}/{entry}/uri-entry")));
        let groups = self.usable_groups(&listed)?;
        let Some((first, others)) = groups.split_first() else {
            match listed.first() {
                Some(element) => {
                    self.import.device.group.id = element.id(None)?;
                    self.found("group.id", &element.text, element);
                }
                None => self.missing("group.id", "the ID of an off-network group of the user"),
            }
            self.missing("group.address", "the group's multicast address, from its group document");
            self.missing("peers", "members of the group for the tester to play, with their priorities");
            return Ok(None);
        };
        self.import.device.group.id = first.id(Some("uri"))?;
        self.found("group.id", self.import.device.group.id.clone(), first);
        match address(first)? {
            Some((address, element)) => {
                self.import.device.group.address = address;
                self.found("group.address", address, element);
            }
            None => self.missing(
                "group.address",
                format!("the group's multicast address; its document has no {GROUP_ADDRESS}"),
            ),
        }
        for other in others {
            let (id, is_ipv4) = (other.id(Some("uri"))?, self.import.device.group.address.is_ipv4());
            match address(other)?.filter(|(address, _)| address.is_ipv4() == is_ipv4) {
                Some((address, element)) => {
                    self.found(format!("other_groups.{id}"), address, element);
                    self.import.device.other_groups.push(Group { id, address });
                }
                None => {
                    self.note(format!("group {id} was left out: it has no multicast address of the bench's IP version"))
                }
            }
        }
        self.members(first)?;
        self.floor_settings(first)?;
        Ok(Some(first))
    }

    /// The groups that have a document: those with an address first, and else in the user profile's order.
    fn usable_groups(&mut self, listed: &[&Element]) -> Result<Vec<&'a Element>, LoadError> {
        let mut groups: Vec<(String, &Element)> = Vec::new();
        for list in
            self.documents.roots(Kind::Group, self.service).flat_map(|root| root.all(LIST_SERVICE, "list-service"))
        {
            let id = list.id(Some("uri"))?;
            if let Some((_, earlier)) = groups.iter().find(|(known, _)| *known == id) {
                return Err(list.place.error(format!("group {id} is described at {} as well", earlier.place)));
            } else if groups.len() == MOST_GROUPS {
                return Err(list.place.error(format!("this is beyond the limit of {MOST_GROUPS} groups")));
            }
            groups.push((id, list));
        }
        let rank = |id: &str| listed.iter().position(|element| element.text == id);
        let strangers = joined(groups.iter().map(|(id, _)| id).filter(|id| rank(id).is_none()), ", ");
        if groups.iter().any(|(id, _)| rank(id).is_some()) {
            groups.retain(|(id, _)| rank(id).is_some());
        }
        if !strangers.is_empty() && self.root(Kind::UserProfile).is_some() {
            self.note(format!(
                "the user profile does not list {strangers} for off-network use, so the device may ignore calls there"
            ));
        }
        groups.sort_by_cached_key(|(id, list)| (list.all(GROUP_INFO, GROUP_ADDRESS).is_empty(), rank(id)));
        Ok(groups.into_iter().map(|(_, list)| list).collect())
    }

    fn members(&mut self, group: &Element) -> Result<(), LoadError> {
        let lists = group.all(LIST_SERVICE, "list");
        let entries =
            lists.iter().flat_map(|list| [LIST_SERVICE, RESOURCE_LISTS].map(|namespace| list.all(namespace, "entry")));
        let (mut others, mut is_member) = (Vec::new(), false);
        for entry in entries.flatten() {
            let (id, element) = (member_id(entry, self.service)?, entry.one(GROUP_INFO, "user-priority")?);
            let priority =
                element.map(|element| element.integer(0..=255)).transpose()?.map(|number| number as UserPriority);
            if id != self.import.device.user_id {
                others.push((Peer { id, priority }, entry));
            } else if !std::mem::replace(&mut is_member, true)
                && let Some(element) = element
            {
                self.import.device.floor_priority = priority;
                self.found("floor_priority", &element.text, element);
            }
        }
        if self.import.device.floor_priority.is_none() {
            let advice = if is_member {
                "its entry in the group has none"
            } else {
                "it was not found among the group's members"
            };
            self.missing("floor_priority", format!("the user-priority of the device's user; {advice}"));
        }
        // The first peers have to outrank the device where any member does.
        others.sort_by_key(|(peer, _)| Reverse(peer.priority));
        for (Peer { id, priority }, entry) in others {
            let device = &mut self.import.device;
            if device.peers.len() < Peer::NEEDED && device.add_peer(id.clone(), priority).is_ok() {
                self.found(
                    format!("peers.{id}"),
                    priority.map_or("no priority".to_owned(), |level| format!("priority {level}")),
                    entry,
                );
            }
        }
        if self.import.device.peers.len() < 3 {
            self.note(
                "the group has fewer than three other members, so some peers are not members; `plan` adds them"
                    .to_owned(),
            );
        }
        Ok(())
    }

    fn floor_settings(&mut self, group: &Element) -> Result<(), LoadError> {
        if let Some(element) = group.one(GROUP_INFO, QUEUE_USAGE)?.filter(|_| self.service == Service::Mcptt) {
            self.import.device.floor_queueing = element.boolean()?;
            self.found("floor_queueing", self.import.device.floor_queueing, element);
        }
        let (mut on, mut origins) = (Vec::new(), Vec::new());
        for name in self.service.protection() {
            let element = group.one(GROUP_INFO, name)?;
            on.extend(element.map_or(Ok(true), Element::boolean)?.then_some(name));
            origins.push(
                element
                    .map_or(format!("no <{name}>, which means true"), |element| format!("{} <{name}>", element.place)),
            );
        }
        self.import.device.protected = !on.is_empty();
        self.found_by("protected", !on.is_empty(), joined(origins, "; "));
        if !on.is_empty() {
            let on = joined(on, " and ");
            self.note(format!(
                "the tester cannot read protected media or floor control: set {on} to false, as `plan` does"
            ));
        }
        Ok(())
    }
}

const MOST_GROUPS: usize = 1000;

fn address(group: &Element) -> Result<Option<(IpAddr, &Element)>, LoadError> {
    let Some(element) = group.one(GROUP_INFO, GROUP_ADDRESS)? else { return Ok(None) };
    let address = element.text.trim_matches(['[', ']']).parse().ok().filter(IpAddr::is_multicast);
    address.map(|address| Some((address, element))).ok_or_else(|| element.unfit("a multicast address"))
}
