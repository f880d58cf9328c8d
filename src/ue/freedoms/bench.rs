//! How the bench, and the device's settings, may differ.

use super::{Effect::Bench, Freedom};
use crate::spec::{Allowance, Counter, Release, Switch, Timer};
use crate::text::Named;
use crate::time::Span;

pub static FREEDOMS: &[Freedom] = &[
    Freedom {
        id: "link-delay",
        text: "Datagrams are delayed, with jitter, up to an allowance of 1 to 40 ms.",
        effect: Bench(|setup, random| {
            let fixed = |millis| Allowance::Fixed(Span::millis(millis));
            let allowance = random.pick(&[fixed(1), fixed(5), fixed(20), Allowance::Ts36508]);
            setup.device.timing.allowance = allowance;
            setup.link_delay = allowance.least().scaled(1, 2);
        }),
    },
    Freedom {
        id: "control-delay",
        text: "A control reply comes before or after its action takes effect.",
        effect: Bench(|setup, random| {
            setup.device.timing.settle = Span::millis(random.pick(&[5, 50]));
            setup.reply_delay = Span::millis(random.pick(&[0, 10]));
        }),
    },
    Freedom {
        id: "clock-offset",
        text: "The device's clock is up to 25 s ahead or behind.",
        effect: Bench(|setup, random| {
            setup.clock_offset = random.span(Span::secs(-25), Span::secs(25));
        }),
    },
    Freedom {
        id: "no-reset",
        text: "The control channel does not support `reset`.",
        effect: Bench(|setup, _| setup.can_reset = false),
    },
    Freedom {
        id: "no-configure",
        text: "The control channel does not support `configure`.",
        effect: Bench(|setup, _| setup.can_configure = false),
    },
    Freedom {
        id: "other-values",
        text: "Timers and counters are not at their defaults.",
        effect: Bench(|setup, random| {
            let settings = &mut setup.device.settings;
            for timer in Timer::ALL {
                let Some(value) = settings.timer(*timer) else { continue };
                let value = value.scaled(random.pick(&[50, 100, 130, 200]), 100);
                settings.timers.insert(
                    *timer,
                    if value > Span::secs(20) && random.coin() { Span::secs(random.pick(&[2, 7])) } else { value },
                );
            }
            settings.counters.extend(Counter::ALL.iter().map(|counter| (*counter, 1 + random.below(6) as u32)));
        }),
    },
    Freedom {
        id: "slow-repeats",
        text: "The timers that are below a second by default are of seconds.",
        effect: Bench(|setup, random| {
            let (settings, factor) = (&mut setup.device.settings, random.pick(&[30, 60]));
            for timer in Timer::ALL {
                let value = settings.timer(*timer).filter(|value| *value < Span::SECOND);
                settings.timers.extend(value.map(|value| (*timer, value * factor)));
            }
        }),
    },
    Freedom {
        id: "slow-operator",
        text: "A user action takes up to 0.5 or 3 s, as through an adapter or by hand.",
        effect: Bench(|setup, random| {
            setup.device.timing.reaction = Span::millis(random.pick(&[500, 3000]));
            setup.reply_delay = setup.device.timing.reaction;
        }),
    },
    Freedom {
        id: "user-ack",
        text: "The user has to accept each call.",
        effect: Bench(|setup, _| {
            setup.device.settings.switches.insert(Switch::UserAckRequired, true);
        }),
    },
    Freedom {
        id: "no-confirm-mode",
        text: "A new call does not ask for GROUP CALL ACCEPT.",
        effect: Bench(|setup, _| {
            setup.device.settings.switches.insert(Switch::ConfirmMode, false);
        }),
    },
    Freedom {
        id: "other-release",
        text: "The device is of any release from 13 to 19, or does not say.",
        effect: Bench(|setup, random| {
            setup.device.release =
                Some(Release(12 + random.below(8) as u8)).filter(|release| *release >= Release::OLDEST);
        }),
    },
    Freedom {
        id: "no-floor-queue",
        text: "Floor requests are not queued.",
        effect: Bench(|setup, _| setup.device.floor_queueing = false),
    },
    Freedom {
        id: "ipv6",
        text: "The bench uses IPv6.",
        effect: Bench(|super::Setup { device, .. }, _| {
            let address = |first, last| std::net::Ipv6Addr::new(first, 0xdb8, 0, 0, 0, 0, 0, last).into();
            (device.tester, device.address, device.group.address) =
                (address(0x2001, 1), address(0x2001, 2), address(0xff15, 9));
            device.other_groups.iter_mut().for_each(|group| group.address = address(0xff15, 10));
        }),
    },
];
