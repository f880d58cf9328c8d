//! A shrunk history as the text of a case file.

use super::case::{settings_of, tags, wish};
use super::cause::{Failure, Symptom};
use super::fold::folded;
use super::model::{Model, Premise, UNSTATED};
use super::script::labelled;
use super::stage::{Bench, Cast, Stage};
use super::timeline::Line;
use crate::script::expr::{Expr, Operator, Term, Val, Variable};
use crate::script::{Matcher, Send, Setting, Step, StepKind};
use crate::spec::{ANSWER_DELAY, ActionName, CallKind, Profile, Timer};
use crate::time::Span;
use crate::wire::{Ie, Value};
use serde_yaml::{Mapping, Value as Yaml};
use std::collections::{BTreeMap, BTreeSet};

/// How a failure is to be written.
#[derive(Clone, Copy)]
pub struct Form {
    /// Whether the steps before the last stimulus go into the preamble.
    pub has_preamble: bool,
    /// Whether every setting is asked for, and not only those that the history depends on.
    pub has_all_settings: bool,
    /// How often the steps are run, for a failure that depends on the device's random draws.
    pub rounds: u32,
}

#[derive(Default)]
struct Table(Mapping);

impl Table {
    fn with(mut self, key: &str, value: impl Into<Yaml>) -> Table {
        self.0.insert(key.into(), value.into());
        self
    }

    fn with_some(self, key: &str, value: Option<impl Into<Yaml>>) -> Table {
        let Some(value) = value.map(Into::into) else { return self };
        let is_empty =
            value.as_mapping().is_some_and(Mapping::is_empty) || value.as_sequence().is_some_and(Vec::is_empty);
        if is_empty { self } else { self.with(key, value) }
    }
}

impl From<Table> for Yaml {
    fn from(table: Table) -> Yaml {
        table.0.into()
    }
}

fn table(key: &str, value: impl Into<Yaml>) -> Table {
    Table::default().with(key, value)
}

fn duration(span: Span) -> String {
    match span.as_nanos() {
        _ if span == ANSWER_DELAY => "1/12 s".to_owned(),
        nanos if nanos % 1_000_000_000 == 0 => format!("{}s", nanos / 1_000_000_000),
        nanos if nanos % 1_000_000 == 0 => format!("{}ms", nanos / 1_000_000),
        _ => format!("{:.3}ms", span.as_millis()),
    }
}

/// Writes steps, and notes which names they use.
struct Writer<'a> {
    steps: &'a [Step],
    saved: BTreeMap<Variable, Ie>,
    used: BTreeSet<Variable>,
    peers: usize,
}

impl Writer<'_> {
    fn name(&mut self, variable: Variable) -> String {
        self.used.insert(variable);
        let Some(line) = labelled(variable) else {
            return format!(
                "{}_{}",
                self.saved.get(&variable).map_or("value".to_owned(), Ie::to_string),
                variable.0 / 2 + 1
            );
        };
        let what = match &self.steps[line.0].kind {
            StepKind::Send(send, _) => {
                if let Send::Message(message) = send {
                    message.kind.to_string()
                } else {
                    "sent".into()
                }
            }
            StepKind::User(action, _) => action.name.to_string(),
            StepKind::Expect(expect) => expect.kind.to_string(),
            StepKind::Wait(_) => return "t0".to_owned(),
            _ => "answer".to_owned(),
        };
        let number = self.steps[..line.0].iter().filter(|step| !matches!(step.kind, StepKind::Permit(_))).count();
        format!("{}_{number}", what.rsplit(' ').next().unwrap_or_default().to_lowercase())
    }

    fn text(&mut self, term: &Term) -> String {
        match term {
            Term::Constant(Val::Other(Value::Text(text))) => text.lossy().into_owned(),
            Term::Constant(Val::Other(value)) => value.to_string(),
            Term::Constant(Val::Number(number)) => number.to_string(),
            Term::Constant(Val::Bool(true)) => "present".to_owned(),
            Term::Constant(value) => value.to_span().map_or("absent".to_owned(), duration),
            Term::Variable(variable) => format!("${}", self.name(*variable)),
            Term::Builtin(builtin) => format!("${builtin}"),
            Term::Peer(number, name) => {
                self.peers = self.peers.max(*number);
                format!("${name}")
            }
            Term::Binary(Operator::Remainder, left, right) => format!("({}) % {}", self.text(left), self.text(right)),
            Term::Binary(operator, left, right) => {
                format!(
                    "{} {} {}",
                    self.text(left),
                    if *operator == Operator::Subtract { '-' } else { '+' },
                    self.text(right)
                )
            }
            Term::Timer(timer) => timer.to_string(),
            Term::Counter(counter) => counter.to_string(),
            Term::Switch(switch) => switch.to_string(),
            Term::Kept(ie) => format!("$call.{ie}"),
        }
    }

    fn value(&mut self, expr: &Expr) -> Yaml {
        let text = self.text(&expr.term);
        text.parse::<u32>()
            .ok()
            .filter(|_| matches!(expr.term, Term::Constant(Val::Number(_))))
            .map_or(text.into(), Yaml::from)
    }

    fn matcher(&mut self, matcher: &Matcher) -> Yaml {
        match matcher {
            Matcher::Is(expr) => self.value(expr),
            Matcher::Range(least, most) => table("range", vec![self.value(least), self.value(most)]).into(),
            Matcher::OneOf(choices) => {
                table("one_of", choices.iter().map(|it| self.matcher(it)).collect::<Vec<_>>()).into()
            }
            Matcher::Not(inner) => table("not", self.matcher(inner)).into(),
            _ => "any".into(),
        }
    }

    fn matchers(&mut self, ies: &[(Ie, Matcher)]) -> Option<Mapping> {
        Some(ies.iter().map(|(ie, matcher)| (ie.to_string().into(), self.matcher(matcher))).collect())
    }

    fn saves(&mut self, saves: &[(Variable, Ie)]) -> Option<Mapping> {
        let needed: Vec<_> = saves.iter().filter(|(variable, _)| self.used.contains(variable)).collect();
        Some(needed.into_iter().map(|(variable, ie)| (self.name(*variable).into(), ie.to_string().into())).collect())
    }

    /// `previous` is the step that times count from unless another is named.
    fn step(&mut self, step: &Step, previous: Line) -> Table {
        let is_zero = |expr: &Expr| matches!(&expr.term, Term::Constant(value) if value.to_span() == Ok(Span::ZERO));
        let from = step.from.filter(|from| labelled(*from) != Some(previous));
        let at = |writer: &mut Self, at: &Option<Expr>| {
            at.as_ref().filter(|at| from.is_some() || !is_zero(at)).map(|at| writer.value(at))
        };
        let written = match &step.kind {
            StepKind::Send(send, schedule) => {
                let Send::Message(message) = send else { return Table::default() };
                let ies: Mapping =
                    message.ies.iter().map(|(ie, expr)| (ie.to_string().into(), self.value(expr))).collect();
                (table("send", message.kind.to_string()).with_some("ies", Some(ies)))
                    .with_some("adopt", (!message.adopt).then_some(false))
                    .with_some("pad_sdp", message.pad_sdp)
                    .with_some("save", self.saves(&message.save))
                    .with_some("at", at(self, &schedule.at))
            }
            StepKind::User(action, schedule) => {
                let callee = (action.name == ActionName::StartPrivateCall).then(|| self.value(&action.peer));
                (table("user", action.name.to_string()))
                    .with_some("call_type", (action.call_type != CallKind::Basic).then(|| action.call_type.to_string()))
                    .with_some("commencement", action.commencement.map(|mode| mode.to_string()))
                    .with_some("callee", callee.filter(|callee| callee != "$peer"))
                    .with_some("group", action.group.as_ref().map(|group| self.value(group)))
                    .with_some("at", at(self, &schedule.at))
            }
            StepKind::Expect(expect) => {
                let written = table("expect", expect.kind.to_string()).with_some("ies", self.matchers(&expect.ies));
                let written = written.with_some("save", self.saves(&expect.save));
                match expect
                    .window
                    .as_ref()
                    .map(|window| (window, window.least.as_ref().map(|it| self.value(it)), self.value(&window.most)))
                {
                    None => written,
                    Some((_, Some(least), most)) if least == most => written.with("at", most),
                    Some((window, least, most)) => {
                        let timer = Some(window.timer.clone()).filter(|timer| *timer != expect.kind.to_string());
                        least
                            .map_or(table("within", most.clone()), |least| table("between", vec![least, most]))
                            .0
                            .into_iter()
                            .fold(written, |written, (key, value)| {
                                written.with(key.as_str().unwrap_or_default(), value)
                            })
                            .with_some("timer", timer)
                    }
                }
            }
            StepKind::Permit(permit) => {
                (table(if permit.allows { "allow" } else { "forbid" }, permit.kind.to_string()))
                    .with_some("ies", self.matchers(&permit.ies))
                    .with_some("for", permit.length.as_ref().map(|length| self.value(length)))
                    .with_some("at", permit.start.as_ref().map(|start| self.value(start)))
            }
            StepKind::Silence(silence) => table("expect", "nothing").with("for", self.value(&silence.length)),
            StepKind::Wait(length) => table("wait", self.value(length)),
            StepKind::Skip(reason) => table("skip", reason.as_str()),
            StepKind::OneOf(branches) => {
                let mut branch = |steps: &Vec<Step>| -> Yaml {
                    table("steps", steps.iter().map(|step| self.step(step, previous).into()).collect::<Vec<Yaml>>())
                        .into()
                };
                table("one_of", branches.iter().map(&mut branch).collect::<Vec<_>>())
            }
            _ => Table::default(),
        };
        let label = step.label.filter(|label| self.used.contains(label));
        written
            .with_some("from", from.map(|from| self.name(from)))
            .with_some("label", label.map(|label| self.name(label)))
    }

    /// From the last step to the first, so that only names that a later step uses are given.
    fn all(&mut self) -> Vec<(Line, Yaml)> {
        let steps = self.steps;
        let previous = |line: usize| {
            Line(steps[..line].iter().rposition(|step| !matches!(step.kind, StepKind::Permit(_))).unwrap_or(0))
        };
        let mut written: Vec<(Line, Yaml)> =
            (0..steps.len()).rev().map(|line| (Line(line), self.step(&steps[line], previous(line)).into())).collect();
        written.retain(|(_, step)| step.get("wait").is_none_or(|length| length != "0s" || step.get("label").is_some()));
        written.reverse();
        written
    }
}

fn skip(reason: &str, condition: String) -> Yaml {
    table("skip", reason).with("when", condition).into()
}

/// The steps that keep the case from a device that it was not planned for.
fn guards(bench: &Bench, has: impl Fn(Premise) -> bool) -> Vec<Yaml> {
    let slower =
        format!("$allowance > {} or $action_time > {}", duration(bench.allowance()), duration(bench.action_time()));
    let mut guards = vec![skip("its times were chosen for a quicker bench", slower)];
    if has(Premise::Queueing) {
        guards.push(skip("needs `floor_queueing` in the device file", "not $floor_queueing".to_owned()));
    }
    if has(Premise::SuperiorPeer) {
        let reason = "needs a first peer whose priority, within `priority_levels`, is above `floor_priority`";
        guards.push(skip(
            reason,
            "$device_priority == absent or $peer_priority == absent or $priority_levels == absent".to_owned(),
        ));
        guards.push(skip(reason, "min($peer_priority, $priority_levels) <= $device_priority".to_owned()));
    }
    guards
}

fn configure(stage: &Stage, settings: impl Iterator<Item = Setting>, writer: &mut Writer) -> Mapping {
    let value = |setting: Setting| -> (Yaml, Yaml) {
        let wanted = match (setting, wish(stage, setting).and_then(|wish| wish.to)) {
            (Setting::Switch(switch), _) => stage.settings.is_on(switch).into(),
            // No history is silent for that long, and none outlasts it.
            (Setting::Timer(Timer::T230), Some(value)) if !stage.has_floor => {
                table("at_least", writer.value(&value)).into()
            }
            (_, Some(value)) => table("at_least", writer.value(&value)).with("at_most", writer.value(&value)).into(),
            (_, None) => table("at_least", duration(UNSTATED)).into(),
        };
        (setting.name().into(), wanted)
    };
    settings.collect::<BTreeSet<_>>().into_iter().map(value).collect()
}

fn title(symptom: Symptom) -> String {
    match symptom {
        Symptom::Missing(kind) => format!("{kind} comes after this history"),
        Symptom::Unexpected(Some(kind)) => format!("No {kind} comes out of turn after this history"),
        Symptom::Unexpected(None) => "Nothing comes out of turn after this history".to_owned(),
        Symptom::Mistimed(kind) => format!("{kind} comes on time after this history"),
        Symptom::Wrong(kind, ie) => format!("{kind} has the right {ie} after this history"),
        Symptom::Rule(requirement) => requirement.text().trim_end_matches('.').to_owned(),
        Symptom::Breakdown => "The device outlives this history".to_owned(),
    }
}

pub fn id_of(failure: &Failure) -> String {
    format!("explore/{}", failure.requirement)
}

pub fn file_of(profile: Profile, id: &str) -> String {
    format!("cases/{profile}+{}.yaml", id.replace('/', "+"))
}

/// The case file for a history that the model has played and closed.
pub fn case(
    model: &Model,
    bench: &Bench,
    stage: &Stage,
    failure: &Failure,
    form: Form,
) -> Result<String, serde_yaml::Error> {
    let all = &model.script.steps;
    let steps = &all[..failure.line.map_or(all.len(), |line| line.0 + 1).min(all.len())];
    let saves = steps.iter().flat_map(|step| match &step.kind {
        StepKind::Send(Send::Message(message), _) => &message.save[..],
        StepKind::Expect(expect) => &expect.save,
        _ => &[],
    });
    let mut writer = Writer { steps, saved: saves.copied().collect(), used: BTreeSet::new(), peers: 0 };
    let premises: Vec<Premise> = model.premises.iter().map(|(_, premise)| *premise).collect();
    let stimuli = steps.iter().rposition(|step| matches!(step.kind, StepKind::Send(..) | StepKind::User(..)));
    let body = Line(stimuli.filter(|_| form.has_preamble).unwrap_or(0));
    let (before, after): (Vec<_>, Vec<_>) = writer.all().into_iter().partition(|(line, _)| *line < body);
    let mut preamble = guards(bench, |premise| premises.contains(&premise));
    preamble.extend(before.into_iter().map(|(_, step)| step));
    let mut body: Vec<Yaml> = after.into_iter().map(|(_, step)| step).collect();
    if form.rounds > 1 {
        body.push(table("user", ActionName::Reset.to_string()).into());
        body = vec![table("repeat", form.rounds).with("steps", body).into()];
    }
    let each = |pick: fn(&Premise) -> Option<String>| Some(premises.iter().filter_map(pick).collect::<Vec<_>>());
    let needed = premises
        .iter()
        .filter_map(|premise| if let Premise::Setting(setting) = premise { Some(*setting) } else { None });
    let settings = needed.chain(settings_of(&stage.settings).filter(|_| form.has_all_settings));
    let settings =
        settings.filter(|setting| !matches!(setting, Setting::Timer(timer) if !timer.exists_in(bench.device.profile)));
    let release = premises
        .iter()
        .find_map(|premise| if let Premise::Release(release) = premise { Some(release.0) } else { None });
    let file = (table("format", 1).with("id", id_of(failure)).with("title", title(failure.symptom)))
        .with("description", "Found by `mcxtest explore`, and shrunk until no step could be left out.")
        .with("profiles", vec![bench.device.profile.to_string()])
        .with("tags", [tags(model, stage), vec!["explore".to_owned()]].concat())
        .with("requirements", vec![failure.requirement.to_string()])
        .with_some("min_release", release)
        .with_some(
            "rights",
            each(|premise| if let Premise::Has(right) = premise { Some(right.to_string()) } else { None }),
        )
        .with_some(
            "lacks",
            each(|premise| if let Premise::Lacks(right) = premise { Some(right.to_string()) } else { None }),
        )
        .with_some("peers", Some(Cast::NAMES[1..=writer.peers].to_vec()))
        .with("explicit", true)
        .with_some("configure", Some(configure(stage, settings, &mut writer)));
    serde_yaml::to_string(&file.with("preamble", preamble).with("steps", body).0).map(|text| folded(&text))
}
