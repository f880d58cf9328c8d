//! `mcxtest doctor`

use super::progress::Progress;
use super::{Error, Exit, print};
use crate::engine::hindrances::Repetition;
use crate::engine::{BenchError, Session, Verdict};
use crate::link::{self, Placement, Watch, diagnosis};
use crate::report::console::Style;
use crate::spec::{Action, CallKind, Control, Device, LinkKind, Reply, Settings, Timer};
use crate::tester::Crew;
use crate::text::{Named, inert, joined, shortened};
use std::path::PathBuf;

/// Check the bench: interface, multicast, port, control channel and the device's clock
#[derive(clap::Args)]
#[command(
    after_help = "It has the device start one call, and leaves it idle.\n\nExample:\n  mcxtest doctor --device device.yaml"
)]
pub struct Options {
    /// The device file
    #[arg(long, value_name = "FILE")]
    device: PathBuf,
}

/// Prints the outcome of one check, and says whether it was good.
fn show(name: &str, outcome: Result<String, BenchError>) -> bool {
    let (verdict, word, text) = match &outcome {
        Ok(text) => (Verdict::Pass, "ok     ", text.clone()),
        Err(error) => (Verdict::Fail, "PROBLEM", error.to_string()),
    };
    print(format!(
        "{} {name:<10} {}\n",
        Style::Terminal.verdict(verdict, word),
        text.replace('\n', &format!("\n{:19}", ""))
    ));
    outcome.is_ok()
}

fn note(text: String) {
    print(format!("{} {text}\n", Style::Terminal.verdict(Verdict::Skipped, "note   ")));
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let device = Device::load(&options.device)?;
    show("file", Ok(format!("{}, profile {}", inert(&device.name), device.profile)));
    let ((Crew { placement, .. }, remark), watch) = (Crew::arrange(None, Some(&device)), Watch::default());
    remark.into_iter().for_each(note);
    let is_owned = device.link == LinkKind::Lockstep || device.launch.is_some();
    let network = match (device.link, placement) {
        (LinkKind::Lockstep, _) => show("link", Ok("lockstep: no socket is opened".to_owned())),
        (_, Placement::Isolated) => show("link", Ok(format!("the tester makes {} in a namespace", device.tester))),
        (_, Placement::Host) => host(&device),
    };
    // A device that the tester starts has no control channel to try before that.
    let control = is_owned || show("control", diagnosis::control(&device));
    let unready = "mend this, then run doctor again to check the device itself";
    if !(network && control) {
        return Err(unready.into());
    }
    let opened = link::open_watched(&device, placement, &watch);
    if is_owned && !show("control", opened.as_ref().map(|_| "the channel is open".to_owned()).map_err(Clone::clone)) {
        return Err(unready.into());
    }
    let (mut session, link) = (Session::new(device.clone()), &mut *opened?);
    session.on_wait = Box::new(Progress::none().wait_teller());
    session.on_attach = super::run::attach_teller(&device);
    let heard = session.check_bench(link).map(|()| format!("{} and the tester hear each other", device.address));
    if !show("device", heard.map_err(|error| watch.output.explaining(error))) {
        return Err("the bench is not ready".into());
    }
    if !session.greets_first() {
        session.finish(link);
        return Ok(Exit::Passed);
    }
    let clock = show("clock", clock(&session));
    let mut obeys = true;
    for action in doubtful_actions(&session) {
        if let Reply::Failed(error) = session.ask(link, &action)? {
            obeys = show("control", Err(BenchError(format!("{action} failed: {}", inert(&shortened(&error, 300))))));
        }
    }
    if !session.can_reset {
        let tfg5 = device.settings.timer(Timer::Tfg5).unwrap_or_default();
        note(format!(
            "there is no `reset`, so each case begins with a release and a wait of TFG5, {tfg5}; a short TFG5 saves time"
        ));
    }
    session.try_configure(link)?;
    if !session.can_configure {
        let unset = Timer::ALL
            .iter()
            .filter(|timer| timer.exists_in(device.profile) && device.settings.timer(**timer).is_none());
        let unset = joined(unset, ", ");
        let advice = if unset.is_empty() { unset } else { format!("; give {unset} under `timers` to skip fewer") };
        note(format!("there is no `configure`, so cases that need other settings are skipped{advice}"));
    }
    session.finish(link);
    let is_single = watch.take_hindrances().repetition.is_none_or(|it| show("link", Err(repeating(it))));
    if clock && obeys && is_single { Ok(Exit::Passed) } else { Err("the bench is not ready".into()) }
}

/// The checks of this host's own network.
fn host(device: &Device) -> bool {
    let is_good = diagnosis::of_host(device).iter().all(|(name, check)| show(name, check(device)));
    diagnosis::caveat().into_iter().for_each(|caveat| note(caveat.to_owned()));
    is_good
}

/// The actions whose errors the greeting gets past, though they would spoil most cases.
fn doubtful_actions(Session { device, has_read_clock, .. }: &Session) -> Vec<Action> {
    let timers = device.settings.timer(Timer::Tfg1).map(|value| (Timer::Tfg1, value)).into_iter().collect();
    let call = Action::StartGroupCall { group: device.group.id.clone(), call_type: CallKind::Basic };
    let call = (!has_read_clock && device.control != Some(Control::Manual)).then_some(call);
    call.into_iter().chain([Action::Configure(Settings { timers, ..Settings::default() })]).collect()
}

fn repeating(repetition: Repetition) -> BenchError {
    let consequence = match repetition {
        Repetition::ByLink => {
            "The tester leaves the copies out, and a failure after a message of its own is inconclusive"
        }
        Repetition::Unexplained => "No case passes like this. Over IPv4, a tester with CAP_NET_RAW tells the two apart",
    };
    BenchError(format!(
        "{repetition}.\n{consequence}. Check that\n  \
         - no bridge, access point or mirror port sends multicast on twice\n  \
         - only one path joins the two hosts"
    ))
}

fn clock(session: &Session) -> Result<String, BenchError> {
    let (clock, allowed) = (session.clock, session.device.timing.clock);
    if !session.has_read_clock {
        return Ok(format!("not read, because the device announced no call; it is taken to be within {allowed}"));
    }
    if !session.device.dialect.keeps_utc() {
        return Ok(format!("counts from the start of the simulation, as in dialect {}", session.device.dialect));
    }
    let side = if clock.offset.as_nanos() < 0 { "behind" } else { "ahead of" };
    let reading = format!(
        "{:.1} s {side} the tester's, give or take {:.1} s",
        clock.offset.abs().as_millis() / 1e3,
        clock.error.as_millis() / 1e3
    );
    if clock.offset.abs() > allowed + clock.error {
        return Err(BenchError(format!(
            "the device's clock is {reading}. Check that\n  - both clocks are set to UTC\n  \
             - or `timing.clock` in the device file, now {allowed}, covers the difference"
        )));
    }
    Ok(reading)
}
