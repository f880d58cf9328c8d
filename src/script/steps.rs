//! The steps of a case: what each key means, and which keys go together.

use super::compile::Compiler;
use super::expr::{Expr, Term, Val};
use super::scope::{Parameter, Scope};
use super::yaml::Node;
use super::*;
use crate::spec::{Action, ActionName, Area, CallKind, Profile, Requirement};
use crate::text::{Named, Unknown, joined, named_enum, parse_hex, same_name};
use crate::time::Instant;
use crate::wire::{CallType, Family, Ie, Kind, LARGEST_PAYLOAD, MessageType};

named_enum! {
    /// The key that says what a step does.
    pub enum Verb: "step" {
        Send = "send", SendRaw = "send_raw", User = "user",
        Expect = "expect", ExpectNo = "expect_no", ExpectUniform = "expect_uniform",
        Allow = "allow", Forbid = "forbid",
        Wait = "wait", Let = "let", Call = "call", Use = "use", Skip = "skip",
        Repeat = "repeat", OneOf = "one_of", AnyOrder = "any_order", Steps = "steps",
    }
}

const SILENCE_KEYS: &[&str] = &["for", "race", "from", "label"];

impl Verb {
    /// The keys that go with the verb, besides those that every step may have.
    #[rustfmt::skip]
    pub fn own_keys(self) -> &'static [&'static str] {
        match self {
            Verb::Send => &[
                "ies", "by", "new_call", "adopt", "drop", "insert", "append", "cut", "pad_sdp", "save",
                "at", "before", "from", "label",
            ],
            Verb::SendRaw => &["at", "before", "from", "label"],
            Verb::User => &["call_type", "group", "commencement", "callee", "at", "before", "from", "label"],
            Verb::Expect => &[
                "ies", "within", "between", "at", "timer", "timed_by", "optional", "new_call", "save", "sample",
                "from", "label",
            ],
            Verb::ExpectNo => &["ies", "for", "race", "from", "label"],
            Verb::Allow => &["ies", "for", "from"],
            Verb::Forbid => &["ies", "at", "from"],
            Verb::Wait => &["from", "label"],
            Verb::Use => &["with"],
            Verb::Repeat => &["steps", "while"],
            Verb::ExpectUniform | Verb::Skip | Verb::Let | Verb::Call | Verb::OneOf | Verb::AnyOrder | Verb::Steps => &[],
        }
    }

    pub fn keys(self, own: &[&'static str]) -> Vec<&'static str> {
        [&[self.name()], own, &["when", "only", "requirement"]].concat()
    }
}

fn verb_of(step: &Node) -> Result<(Verb, &Node), LoadError> {
    let entries = step.entries()?;
    let verbs = entries.iter().filter_map(|(key, _)| Some((Verb::find(key.scalar()?)?, key)));
    let mut verbs: Vec<_> = verbs.collect();
    if verbs.len() > 1 {
        verbs.retain(|(verb, _)| *verb != Verb::Steps);
    }
    match (&verbs[..], entries.first()) {
        ([only], _) => Ok(*only),
        ([(first, _), (_, second), ..], _) => {
            Err(second.place.error(format!("this step has `{first}` already")).hint("start a new step with `- `"))
        }
        ([], Some((key, _))) => key.named().map(|verb| (verb, key)),
        ([], None) => Err(step.place.error("this step is empty")),
    }
}

impl Compiler<'_> {
    pub fn steps(&mut self, list: &Node, requirement: Requirement) -> Result<Vec<Step>, LoadError> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(list.place.error(format!("steps nest deeper than the limit of {}", limits::NESTING)));
        }
        let steps = list.list()?.iter().filter_map(|node| self.step(node, requirement).transpose()).collect();
        self.depth -= 1;
        steps
    }

    /// `None` if the step is for other profiles only.
    fn step(&mut self, node: &Node, inherited: Requirement) -> Result<Option<Step>, LoadError> {
        self.spend(node)?;
        let (verb, key) = verb_of(node)?;
        let value = node.required(verb.name())?;
        let nothing = verb == Verb::Expect && self.scope.resolve(value).is_key("nothing");
        node.only_keys(&verb.keys(if nothing { SILENCE_KEYS } else { verb.own_keys() }))?;
        let only: Vec<Profile> = node.read_each("only", Node::named)?;
        if !only.is_empty() && !only.contains(&self.scope.profile) {
            return Ok(None);
        }
        let cited = self.cited(node, "requirement")?;
        let (requirement, is_cited) = (cited.unwrap_or(inherited), cited.is_some());
        let when = node.read("when", |condition| self.scope.expr(condition, Val::to_bool))?;
        let from = node.read("from", |label| self.scope.label(label))?;
        if matches!(verb, Verb::Send | Verb::SendRaw) && self.scope.profile == Profile::McpttOnNetwork {
            self.check_on_network(node, verb, value)?;
        }
        let kind = match verb {
            Verb::Send => {
                let schedule = self.schedule(node)?;
                StepKind::Send(Send::Message(Box::new(self.injection(node, value)?)), schedule)
            }
            Verb::SendRaw => StepKind::Send(Send::Raw(self.octets(value)?), self.schedule(node)?),
            Verb::User => StepKind::User(self.user_action(node, value)?, self.schedule(node)?),
            Verb::Expect if nothing => StepKind::Silence(self.silence(node, None)?),
            Verb::Expect => StepKind::Expect(self.expect(node, value, requirement)?),
            Verb::ExpectNo => StepKind::Silence(self.silence(node, Some(self.scope.message_type(value)?))?),
            Verb::Allow | Verb::Forbid => StepKind::Permit(self.permit(node, value, verb == Verb::Allow)?),
            Verb::ExpectUniform => StepKind::Uniform(self.sampled(value)?),
            Verb::Wait => StepKind::Wait(self.scope.moment(value)?),
            Verb::Skip => StepKind::Skip(value.string()?),
            Verb::Let => self.assignments(value)?,
            Verb::Call => self.call_values(value)?,
            Verb::Use => StepKind::Group(self.use_fragment(node, value, requirement)?),
            Verb::Repeat => StepKind::Repeat(self.repeat(node, value, requirement)?),
            Verb::OneOf => StepKind::OneOf(self.branches(value, requirement)?),
            Verb::AnyOrder => StepKind::AnyOrder(self.any_order(value, requirement)?),
            Verb::Steps => StepKind::Group(self.steps(value, requirement)?),
        };
        if let StepKind::Expect(Expect { kind, .. }) | StepKind::Silence(Silence { kind: Some(kind), .. }) = &kind {
            let needs = &mut self.scope.needs;
            needs.media |= kind.family() == Family::Media;
            needs.opening |= *kind == MessageType::Cer;
            needs.roles.extend(match kind.family() {
                Family::Sip => Some(Area::OnNetwork),
                Family::Diameter => Some(Area::Mbms),
                _ => None,
            });
        }
        self.checks += usize::from(matches!(verb, Verb::Expect | Verb::ExpectNo));
        let label = node.read("label", |name| self.scope.declare(name, Instant::EPOCH.into(), true))?;
        let (place, used_from) = (key.place.clone(), self.used_from.clone());
        Ok(Some(Step { place, used_from, when, label, requirement, is_cited, from, kind }))
    }

    /// The link writes on-network messages, and only those of a server.
    fn check_on_network(&self, step: &Node, verb: Verb, name: &Node) -> Result<(), LoadError> {
        use MessageType::{Dwr, SipBye, SipInfo, SipReInvite, SipResponse};
        let damage =
            ["send_raw", "drop", "insert", "append", "cut", "pad_sdp"].into_iter().find_map(|key| step.entry(key));
        if let Some((key, _)) = damage {
            return Err(key.place.error(format!("`{}` is for the off-network profiles", key.text()?)));
        }
        let sent = [SipResponse, SipReInvite, SipInfo, SipBye, Dwr];
        match verb == Verb::Send && sent.contains(&self.scope.message_type(name)?) {
            true => Ok(()),
            false => {
                Err(name.place.error("the tester does not send this").hint(format!("it sends {}", joined(sent, ", "))))
            }
        }
    }

    fn flag(&self, step: &Node, key: &str) -> Result<Option<bool>, LoadError> {
        step.read(key, |node| self.scope.resolve(node).boolean())
    }

    fn octets(&self, node: &Node) -> Result<Vec<u8>, LoadError> {
        let node = self.scope.resolve(node);
        let octets = parse_hex(node.text()?).map_err(|problem| node.place.error(problem))?;
        let fits = octets.len() <= LARGEST_PAYLOAD;
        fits.then_some(octets).ok_or_else(|| node.place.error("too long for a UDP datagram"))
    }

    fn schedule(&mut self, step: &Node) -> Result<Schedule, LoadError> {
        let at = step.read("at", |node| self.scope.moment(node))?;
        Ok(Schedule { at, before: step.read("before", |node| self.scope.moment(node))? })
    }

    /// The peer that a key names: one of the case's, or any user ID. Without the key it is the first.
    fn peer(&mut self, step: &Node, key: &str) -> Result<Expr, LoadError> {
        let numbered = |number: usize, peers: &[String]| Expr {
            term: Term::Peer(number, peers[number].clone()),
            place: step.place.clone(),
        };
        let Some(node) = step.get(key) else { return Ok(numbered(0, &self.scope.peers)) };
        let written = self.scope.resolve(node);
        let (typed, peers) = (written.text()?, &self.scope.peers);
        match peers.iter().position(|peer| same_name(peer, typed.trim_start_matches('$'))) {
            Some(number) => Ok(numbered(number, peers)),
            None if typed.contains([':', '$']) => self.scope.ie_value(Ie::SendingUser, node),
            None => Err(written.place.unknown(Unknown::new("peer", typed, peers.iter().map(String::as_str)))),
        }
    }

    fn injection(&mut self, step: &Node, name: &Node) -> Result<Injection, LoadError> {
        let kind = self.scope.message_type(name)?;
        let by = self.peer(step, "by")?;
        let dropped: Vec<_> = step.read_each("drop", |node| self.scope.ie_of(kind, node))?;
        let cut = step.read("cut", |node| match self.scope.resolve(node).text()?.parse() {
            Ok(octets) => Ok(Some(Cut::After(octets))),
            Err(_) => Ok(self.scope.ie_of(kind, node)?.map(Cut::Within)),
        })?;
        let damage = Damage {
            drop: dropped.into_iter().flatten().collect(),
            insert: step.read("insert", |node| self.octets(node))?.unwrap_or_default(),
            append: step.read("append", |node| self.octets(node))?.unwrap_or_default(),
            cut: cut.flatten(),
        };
        let broken = damage.cut.is_some() || !damage.drop.is_empty();
        Ok(Injection {
            kind,
            by,
            ies: self.scope.ies(step, kind, Scope::ie_value)?,
            new_call: self.flag(step, "new_call")?.unwrap_or(self.scope.needs.is_explicit),
            adopt: self.flag(step, "adopt")?.unwrap_or(!broken),
            damage,
            pad_sdp: step.read("pad_sdp", |node| match self.scope.resolve(node).parsed("a number of octets")? {
                length @ ..=LARGEST_PAYLOAD => Ok(length),
                _ => Err(node.place.error("too long for a UDP datagram")),
            })?,
            save: self.scope.saves(step, kind)?,
        })
    }

    fn user_action(&mut self, step: &Node, name: &Node) -> Result<UserAction, LoadError> {
        use ActionName::*;
        let name: ActionName = self.scope.resolve(name).named()?;
        let takes: &[&str] = match name {
            StartGroupCall => &["call_type", "group"],
            Upgrade => &["call_type"],
            StartPrivateCall => &["call_type", "commencement", "callee"],
            StartBroadcast | RaiseAlert | CancelAlert | StartWithAlert => &["group"],
            _ => &[],
        };
        let stray = ["call_type", "group", "commencement", "callee"]
            .into_iter()
            .filter(|key| !takes.contains(key))
            .find_map(|k| step.entry(k));
        if let Some((key, _)) = stray {
            return Err(key.place.error(format!("`{name}` takes no `{}`", key.text()?)));
        }
        if name == Upgrade {
            step.required("call_type")?;
        }
        let call_type = step.read("call_type", |node| {
            let node = self.scope.resolve(node);
            CallType::find(node.text()?).and_then(CallKind::of).map_or_else(|| node.named(), Ok)
        })?;
        let call_type = call_type.unwrap_or_default();
        self.scope.needs.actions.push((name, call_type));
        let plain =
            [(StartWithAlert, StartGroupCall), (UpgradeWithAlert, Upgrade)].into_iter().find(|pair| pair.0 == name);
        let emergency = plain.and_then(|(_, plain)| Action::right(plain, CallKind::Emergency));
        self.scope.needs.rights.extend(Action::right(name, call_type).into_iter().chain(emergency));
        Ok(UserAction {
            name,
            call_type,
            group: step.read("group", |node| self.scope.ie_value(Ie::GroupId, node))?,
            commencement: step.read("commencement", |node| self.scope.resolve(node).named())?,
            peer: self.peer(step, "callee")?,
        })
    }

    fn expect(&mut self, step: &Node, name: &Node, requirement: Requirement) -> Result<Expect, LoadError> {
        let kind = self.scope.message_type(name)?;
        let sample = step.read("sample", |node| match self.scope.ie_of(kind, node)? {
            Some(ie) if ie.kind() == Kind::Identifier => Ok(ie),
            _ => Err(node.place.error("only a call or priority identifier can be sampled")),
        })?;
        self.sampled.extend(sample.map(|ie| ie.to_string()));
        let window = self.window(step, kind, requirement)?;
        let optional = self.flag(step, "optional")?.unwrap_or(false);
        let ies = self.scope.ies(step, kind, Scope::matcher)?;
        let new_call = self.flag(step, "new_call")?.unwrap_or(self.scope.needs.is_explicit);
        Ok(Expect { kind, ies, window, optional, new_call, save: self.scope.saves(step, kind)?, sample })
    }

    fn window(&mut self, step: &Node, kind: MessageType, cited: Requirement) -> Result<Option<Window>, LoadError> {
        let given: Vec<_> = ["within", "between", "at"].into_iter().filter_map(|key| step.entry(key)).collect();
        let (least, most) = match given[..] {
            [] => {
                let stray = step.entry("timer").or(step.entry("timed_by"));
                let needless = |(key, _): &(Node, Node)| Err(key.place.error("this needs `within`, `between` or `at`"));
                return stray.map_or(Ok(None), needless);
            }
            [(key, most)] if key.is_key("within") => (None, most),
            [(key, exactly)] if key.is_key("at") => (Some(exactly), exactly),
            [(_, range)] => match range.list()? {
                [least, most] => (Some(least), most),
                _ => return Err(range.place.error("`between` is a list of two durations: [least, most]")),
            },
            [_, (key, _), ..] => {
                return Err(key.place.error("give only one of `within`, `between` and `at`"));
            }
        };
        let (least, most) = (least.map(|node| self.scope.duration(node)).transpose()?, self.scope.duration(most)?);
        let fixed = |expr: &Expr| expr.term.constant()?.ok()?.to_span().ok();
        if least.as_ref().and_then(fixed).zip(fixed(&most)).is_some_and(|(least, most)| least > most) {
            return Err(most.place.error("the window ends before it begins"));
        }
        let timer = match (step.get("timer"), &most.term) {
            (Some(name), _) => self.scope.resolve(name).string()?,
            (None, Term::Timer(timer)) => timer.to_string(),
            (None, _) => kind.to_string(),
        };
        self.sampled.push(timer.clone());
        Ok(Some(Window { timer, least, most, requirement: self.cited(step, "timed_by")?.unwrap_or(cited) }))
    }

    fn silence(&mut self, step: &Node, kind: Option<MessageType>) -> Result<Silence, LoadError> {
        let length = step.required("for").map_err(|error| error.hint("say how long: `for: 200ms`"))?;
        Ok(Silence {
            kind,
            ies: kind.map_or(Ok(Vec::new()), |kind| self.scope.ies(step, kind, Scope::matcher))?,
            length: self.scope.duration(length)?,
            race: self.flag(step, "race")?.unwrap_or(false),
        })
    }

    fn permit(&mut self, step: &Node, name: &Node, allows: bool) -> Result<Permit, LoadError> {
        let kind = self.scope.message_type(name)?;
        if kind.family().is_on_network() {
            return Err(name.place.error("`allow` and `forbid` are for the off-network profiles"));
        }
        let start = step.read("at", |node| self.scope.duration(node))?;
        let length = step.read("for", |node| self.scope.duration(node))?;
        Ok(Permit { allows, kind, ies: self.scope.ies(step, kind, Scope::matcher)?, start, length })
    }

    fn sampled(&self, node: &Node) -> Result<String, LoadError> {
        let node = self.scope.resolve(node);
        let (typed, names) = (node.text()?, self.sampled.iter().map(String::as_str));
        let found = names.clone().find(|name| same_name(name, typed)).map(str::to_owned);
        found.ok_or_else(|| node.place.unknown(Unknown::new("timer or sample", typed, names)))
    }

    fn assignments(&mut self, table: &Node) -> Result<StepKind, LoadError> {
        let mut assignments = Vec::new();
        for (name, value) in table.entries()? {
            let (expr, sample) = self.scope.any_expr(value)?;
            assignments.push((self.scope.declare(name, sample.unwrap_or(Val::number(1)), false)?, expr));
        }
        Ok(StepKind::Let(assignments))
    }

    fn call_values(&mut self, table: &Node) -> Result<StepKind, LoadError> {
        let mut values = Vec::new();
        for (name, value) in table.entries()? {
            let ie: Ie = name.named()?;
            let waived = self.scope.resolve(value).is_word("any");
            values.push((ie, if waived { None } else { Some(self.scope.ie_value(ie, value)?) }));
        }
        Ok(StepKind::Call(values))
    }

    fn repeat(&mut self, step: &Node, times: &Node, requirement: Requirement) -> Result<Repeat, LoadError> {
        let times = self.scope.expr(times, |value| value.to_count(limits::REPEAT))?;
        let round = self.scope.hidden("round", Val::number(1));
        let term = Some(Term::Variable(round));
        let node = step.required("repeat")?.renamed("$round");
        self.scope.parameters.insert(0, Parameter { name: "round".to_owned(), node, term });
        let condition = step.read("while", |node| self.scope.expr(node, Val::to_bool))?;
        let steps = self.steps(step.required("steps")?, requirement)?;
        self.scope.parameters.remove(0);
        Ok(Repeat { times, condition, round, steps })
    }

    fn branches(&mut self, list: &Node, requirement: Requirement) -> Result<Vec<Vec<Step>>, LoadError> {
        let mut branches = Vec::new();
        for node in list.list()? {
            let branch = match self.step(node, requirement)? {
                Some(Step { kind: StepKind::Group(steps), when: None, .. }) => steps,
                Some(step) => vec![step],
                None => continue,
            };
            let opening = branch.first().filter(|step| step.when.is_none()).map(|step| &step.kind);
            if !matches!(opening, Some(StepKind::Expect(Expect { optional: false, .. }) | StepKind::Silence(_))) {
                return Err(node.place.error("each alternative starts with a plain `expect` or `expect_no`"));
            }
            branches.push(branch);
        }
        if branches.is_empty() { Err(list.place.error("no alternative is listed")) } else { Ok(branches) }
    }

    fn any_order(&mut self, list: &Node, requirement: Requirement) -> Result<Vec<Step>, LoadError> {
        let steps = self.steps(list, requirement)?;
        match steps.iter().find(|step| !matches!(step.kind, StepKind::Expect(_))) {
            Some(step) => Err(step.place.error("`any_order` holds only steps that expect a message")),
            None => Ok(steps),
        }
    }
}
