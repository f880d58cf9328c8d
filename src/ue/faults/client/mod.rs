//! Faults in the on-network client.

pub mod form;
pub mod procedures;

use super::Fault;
use crate::spec::{Action, CallKind::*, Requirement::*};
use crate::ue::machine::Event;
use crate::ue::on_network::client::{State, priority};
use crate::ue::on_network::edits::replace;
use crate::ue::quirk::Quirk;
use crate::wire::on_network::{FEATURE_TAG, MCPTT_INFO, SDP};
use crate::wire::{Ie, Ie::*, MessageType, MessageType::*};

const BOTH: &[MessageType] = &[SipInvite, SipReInvite];
const RAISES_EMERGENCY: (Ie, bool) = (EmergencyInd, true);
const RAISES_PERIL: (Ie, bool) = (ImminentPerilInd, true);
const CANCELS_EMERGENCY: (Ie, bool) = (EmergencyInd, false);
const CANCELS_PERIL: (Ie, bool) = (ImminentPerilInd, false);
