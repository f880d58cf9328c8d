//! A Rust stack under `cargo test`, with no I/O at all.
//!
//! In your crate this is `tests/conformance.rs`, with `harness = false` in its `[[test]]` section. Here, try
//! `cargo run --example lockstep`. The stack is a toy that only originates a call and answers probes, so only
//! two cases are run.

use mcxtest::libtest_mimic::{self, Arguments};
use mcxtest::lockstep::{Action, CallKind, Incoming, Outgoing, Reply, Stack};
use mcxtest::{Device, Suite};
use std::time::Duration;

const GROUP: &str = "sip:fire@example.org";
const USER: &str = "sip:device@example.org";
const SDP: &str = "v=0\r\no=- 1 1 IN IP4 192.0.2.2\r\ns=-\r\nc=IN IP4 239.255.0.9/255\r\nt=0 0\r\n\
    m=audio 40000 RTP/AVP 97\r\ni=speech\r\na=rtpmap:97 AMR-WB/16000\r\n\
    m=application 40002 udp MCPTT\r\na=fmtp:MCPTT mc_priority=1\r\n";
const TFG1: Duration = Duration::from_millis(150);
const TFG3: Duration = Duration::from_millis(40);

#[derive(Default)]
enum Call {
    #[default]
    None,
    Probing {
        until: Duration,
    },
    Ongoing {
        announcement: Vec<u8>,
        is_probed: bool,
    },
}

#[derive(Default)]
struct Toy {
    call: Call,
    random: u64,
    timer: Option<Duration>,
    sent: Vec<Outgoing>,
}

fn with_length(text: &str) -> Vec<u8> {
    [&(text.len() as u16).to_be_bytes(), text.as_bytes()].concat()
}

fn probe() -> Vec<u8> {
    [vec![1], with_length(GROUP)].concat()
}

impl Toy {
    fn random_below(&mut self, bound: u64) -> u64 {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((self.random >> 32) * bound) >> 32
    }

    fn send(&mut self, data: Vec<u8>) {
        self.sent.push(Outgoing::new(([239, 255, 0, 9], 8809).into(), data).with_ttl(255));
    }

    fn new_announcement(&mut self, now: Duration) -> Vec<u8> {
        let (id, time) = ((self.random_below(1 << 16) as u16).to_be_bytes(), &now.as_secs().to_be_bytes()[3..]);
        let texts = [GROUP, SDP, USER, USER].map(with_length).concat();
        [&[2], &id[..], &[1], &10_000_u16.to_be_bytes(), time, time, &texts].concat()
    }
}

impl Stack for Toy {
    fn reset(&mut self, _now: Duration, seed: u64, _case: Option<&str>) -> Reply {
        *self = Toy { random: seed, ..Toy::default() };
        Reply::Done
    }

    fn act(&mut self, now: Duration, action: &Action) -> Reply {
        let Action::StartGroupCall { call_type: CallKind::Basic, .. } = action else {
            self.wake(now);
            return Reply::Unsupported;
        };
        if let Call::None = self.call {
            (self.call, self.timer) = (Call::Probing { until: now + TFG1 }, Some(now));
        }
        self.wake(now);
        Reply::Done
    }

    fn deliver(&mut self, now: Duration, datagram: Incoming<'_>) {
        self.wake(now);
        if let Call::Ongoing { is_probed: is_probed @ false, .. } = &mut self.call
            && datagram.data() == probe()
        {
            *is_probed = true;
            self.timer = Some(now + Duration::from_micros(self.random_below(1_000_000 / 12)));
        }
    }

    fn wake(&mut self, now: Duration) {
        if self.timer.take_if(|due| *due <= now).is_none() {
            return;
        }
        let (announcement, is_probed) = match std::mem::take(&mut self.call) {
            Call::Probing { until } if now < until => {
                (self.call, self.timer) = (Call::Probing { until }, Some(until.min(now + TFG3)));
                return self.send(probe());
            }
            Call::Ongoing { announcement, is_probed } => (announcement, is_probed),
            _ => (self.new_announcement(now), false),
        };
        self.send(announcement.iter().copied().chain(is_probed.then_some(0x81)).collect());
        self.call = Call::Ongoing { announcement, is_probed: false };
        self.timer = Some(now + Duration::from_millis(6_667 + self.random_below(6_666)));
    }

    fn take_sent(&mut self) -> Vec<Outgoing> {
        std::mem::take(&mut self.sent)
    }

    fn next_wake(&mut self) -> Option<Duration> {
        self.timer
    }
}

fn main() -> Result<std::process::ExitCode, mcxtest::LoadError> {
    let device = Device::load(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/lockstep/c/device.yaml"))?;
    let mut trials = mcxtest::trials_in_process(&Suite::built_in()?, &device, Toy::default)?;
    trials
        .retain(|trial| matches!(trial.name(), "mcptt::group-call/originate" | "mcptt::group-call/start-time-is-utc"));
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}
