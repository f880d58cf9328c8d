//! `--jobs` and `--tries`.

use super::remark;
use crate::spec::Device;
use crate::tester::Crew;

#[derive(clap::Args)]
pub struct Jobs {
    /// Run N cases at a time: on N copies of a launched device, each in network namespaces of its own, or on
    /// N devices in lockstep [default: 1; every core for the reference UE]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
    /// Run a case up to N times while a busy host keeps it from a verdict
    #[arg(long, value_name = "N", default_value_t = Crew::TRIES, value_parser = clap::value_parser!(u32).range(1..=100))]
    tries: u32,
}

impl Jobs {
    /// It may enter a user namespace, which Linux allows only while the process has one thread.
    pub fn arrange(&self, device: Option<&Device>) -> Crew {
        let (crew, note) = Crew::arrange(self.jobs.map(usize::from), device);
        note.into_iter().for_each(|note| remark(format!("note: {note}")));
        Crew { tries: self.tries, ..crew }
    }
}
