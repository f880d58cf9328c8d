//! `mcxtest explore`

use super::campaign::{Campaign, Showing, fresh_folder};
use super::{Error, Exit, print, remark};
use crate::explore::{AREAS, Found, Limits, Reference, Target, explore};
use crate::random::Seed;
use crate::report::{Folder, Origin, Results};
use crate::script::parse_duration;
use crate::spec::{Area, Control, Device, Profile, Strictness};
use crate::tester::{Liberty, Tester};
use crate::text::{Named, inert, inert_json, joined};
use crate::time::Span;
use crate::ue::{Fault, Freedom};
use std::fs;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  mcxtest explore                                     ten seconds on the reference UE
  mcxtest explore --fault tfg14-late                  see what a finding looks like
  mcxtest explore --device device.yaml --out out      a device; each failure becomes a case in out/cases
  mcxtest explore --device device.yaml --tag floor --duration 5min";

const COVERAGE: &str = "coverage.json";

/// Search long legal histories for failures, and shrink each to a case
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Explore the device that this file describes [default: the reference UE]
    #[arg(long, value_name = "FILE")]
    device: Option<PathBuf>,
    /// Only this profile (repeatable) [default: the device's, or every off-network one]
    #[arg(long, value_name = "PROFILE")]
    profile: Vec<Profile>,
    /// Only this area, such as private-call (repeatable)
    #[arg(long)]
    tag: Vec<Area>,
    /// Give the reference UE this fault; `mcxtest list faults` names them
    #[arg(long, value_name = "NAME", value_parser = Fault::named, conflicts_with = "device")]
    fault: Option<&'static Fault>,
    /// Let the reference UE take this legal liberty (repeatable); `mcxtest list freedoms` names them
    #[arg(long, value_name = "NAME", value_parser = Freedom::named, conflicts_with = "device")]
    freedom: Vec<&'static Freedom>,
    /// Let the reference UE take a random set of legal liberties in each history
    #[arg(long, conflicts_with_all = ["device", "freedom"])]
    vary: bool,
    /// The seed for every random choice [default: a fresh one]
    #[arg(long)]
    seed: Option<u64>,
    /// How long to search, in wall time
    #[arg(long, value_name = "TIME", default_value = "10s", value_parser = parse_duration)]
    duration: Span,
    /// Stop sooner, after this many steps
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Stop at the first failure
    #[arg(long)]
    first: bool,
    /// Search the reference UE on this many threads [default: one a core; one with --fault, --steps or --first]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), conflicts_with_all = ["device", "first"])]
    jobs: Option<u16>,
    /// Fail a device also on requirements that have a single source
    #[arg(long)]
    strict: bool,
    /// Write results.json, junit.xml, report.html, coverage.json, cases/ and captures/ here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let device = options.device.as_ref().map(Device::load).transpose()?;
    let (profiles, limits) = (options.profiles(device.as_ref())?, options.limits()?);
    if !profiles.iter().any(|profile| limits.areas.iter().any(|area| profile.areas().contains(area))) {
        return Err(format!("profile {} has none of those areas", joined(&profiles, ", ")).into());
    }
    let mut tester = device.as_ref().map(Tester::connect).transpose()?;
    let liberty = if options.vary { Liberty::Random } else { Liberty::These(options.freedom.clone()) };
    let mut results = match &device {
        Some(device) => Results::new(device, device.link.into(), limits.seed, limits.strictness),
        None => Results::new(&Device::reference(profiles[0]), Origin::Virtual, limits.seed, limits.strictness),
    };
    results.fault = options.fault.map(|fault| fault.id.to_owned());
    let fault = results.fault.iter().map(|fault| format!(" with the fault {fault}")).collect::<String>();
    let name = device.as_ref().map_or("the reference UE".into(), |device| inert(&device.name));
    print(format!("Exploring {name}{fault} for {}; seed {}\n\n", limits.duration, limits.seed.0));
    let mut target = tester
        .as_mut()
        .map_or_else(|| Target::Reference(Reference::new(profiles, options.fault, liberty)), Target::Device);
    let folder = options.out.as_deref().map(|path| open(path, device.is_some())).transpose()?;
    let (mut campaign, mut written) = (Campaign::new(results, folder, Showing::default()), Ok(()));
    campaign.save()?;
    let mut explored = explore(&mut target, &limits, &mut |found| {
        written = keep(found, &mut campaign, options.out.as_deref());
        written.is_ok()
    })?;
    written?;
    explored.rest.take().map(|rest| keep(rest, &mut campaign, None)).transpose()?;
    print(format!("\n{explored}"));
    if let Some(out) = &options.out {
        write(&out.join(COVERAGE), &inert_json(serde_json::to_string_pretty(&explored)?))?;
    }
    let results = campaign.close(explored.broken.is_none())?;
    match explored.broken {
        Some(error) => Err(format!("the search stopped: {error}").into()),
        None => Ok(results.summary.worst().into()),
    }
}

fn write(path: &Path, text: &str) -> Result<(), Error> {
    let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    written.map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}

/// Opens the output folder. The cases that an earlier search wrote go where its results went.
fn open(path: &Path, is_durable: bool) -> Result<Folder, Error> {
    let folder = fresh_folder(path, is_durable)?;
    let is_earlier = |file: &PathBuf| file.file_name().is_some_and(|name| name.to_string_lossy().contains("+explore+"));
    let cases =
        fs::read_dir(path.join("cases")).into_iter().flatten().flatten().map(|entry| entry.path()).filter(is_earlier);
    let latest =
        (1..).map(|number: u32| path.join("earlier").join(number.to_string())).take_while(|it| it.exists()).last();
    let earlier = latest.unwrap_or_else(|| path.join("earlier/1"));
    for file in cases.chain(Some(path.join(COVERAGE)).filter(|file| file.exists())) {
        let moved = earlier.join(file.strip_prefix(path)?);
        let result = moved.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(&file, &moved));
        result.map_err(|error| format!("cannot set aside {}: {error}", file.display()))?;
    }
    Ok(folder)
}

fn keep(found: Found, campaign: &mut Campaign, out: Option<&Path>) -> Result<(), Error> {
    let told = match (found.file(), out) {
        (Some((name, text)), Some(out)) => {
            write(&out.join(name), text).map(|()| format!("    The case is {}\n\n", out.join(name).display()))?
        }
        _ => found.listing(),
    };
    campaign.add(&found.case, found.outcome, None)?;
    print(told);
    Ok(())
}

impl Options {
    fn profiles(&self, device: Option<&Device>) -> Result<Vec<Profile>, Error> {
        let mut profiles = if self.profile.is_empty() { Profile::ALL.to_vec() } else { self.profile.clone() };
        if let Some(device) = device {
            if !profiles.contains(&device.profile) {
                return Err(format!("the device's profile is {}", device.profile).into());
            } else if device.control == Some(Control::Manual) {
                return Err(
                    "an operator cannot keep up with `explore`; it needs `control: tcp` or `control: command`".into()
                );
            } else if device.link == crate::spec::LinkKind::Wire && self.duration < Span::secs(60) {
                remark(
                    "note: on the wire a search goes at the pace of the device's timers; give it minutes with --duration",
                );
            }
            profiles = vec![device.profile];
        }
        profiles.retain(|profile| self.fault.is_none_or(|fault| fault.requirement.applies_to(*profile)));
        if let (Some(fault), true) = (self.fault, profiles.is_empty()) {
            return Err(format!("the fault {} is of another profile", fault.id).into());
        }
        profiles.retain(|profile| Reference::profiles().any(|known| known == *profile));
        if profiles.is_empty() { Err("`explore` is for the off-network profiles".into()) } else { Ok(profiles) }
    }

    fn limits(&self) -> Result<Limits, Error> {
        if self.duration <= Span::ZERO {
            return Err("--duration leaves no time to search".into());
        }
        // Call types and priority identifiers are parts of the group call.
        let whole =
            |area: &Area| if matches!(area, Area::CallType | Area::PriorityId) { Area::GroupCall } else { *area };
        let areas =
            AREAS.into_iter().filter(|area| self.tag.is_empty() || self.tag.iter().any(|tag| whole(tag) == *area));
        // A search that is bounded by steps goes the same way on any machine.
        let is_single = self.device.is_some() || self.fault.is_some() || self.steps.is_some() || self.first;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Ok(Limits {
            areas: areas.collect(),
            seed: self.seed.map_or_else(Seed::fresh, Seed),
            strictness: if self.strict { Strictness::Strict } else { Strictness::Normal },
            duration: self.duration,
            steps: self.steps,
            stops_early: self.first,
            jobs: self.jobs.map_or(if is_single { 1 } else { cores }, usize::from),
        })
    }
}
