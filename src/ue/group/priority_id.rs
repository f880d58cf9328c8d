//! What C1-163556 adds to call type control. Clause numbers are those under 10.2.3.4 there.
//!
//! In the other profiles no priority has an identifier, so nothing here has an effect.

use super::Tfg::EndedPriority;
use super::{GroupCall, Priority};
use crate::spec::ANSWER_DELAY;
use crate::time::Span;
use crate::ue::machine::Context;
use crate::wire::{CallType, Identifier, MessageType};

impl GroupCall {
    /// The identifier of the raised call type in force.
    fn current_id(&self) -> Option<Identifier> {
        self.priority.id.filter(|_| self.priority.call_type != CallType::Basic)
    }

    pub(super) fn has_ended(&self, heard: &Priority) -> bool {
        heard.id.is_some_and(|id| self.ended_priorities.contains(&id))
    }

    pub(super) fn list_priority_as_ended(&mut self) {
        self.ended_priorities.extend(self.current_id());
    }

    /// 7.2
    pub(super) fn list_priority_replaced_by(&mut self, heard: &Priority) {
        if heard.id != self.current_id() {
            self.list_priority_as_ended();
        }
    }

    /// 7.1 step 1a
    pub(super) fn end_priority_before_upgrade(&mut self, cx: &mut Context) {
        if self.current_id().is_some() {
            self.list_priority_as_ended();
            self.send(MessageType::ImminentPerilEnd, cx);
        }
    }

    /// 8.9
    pub(super) fn report_if_ended(&mut self, heard: &Priority, cx: &mut Context) {
        if self.has_ended(heard) {
            let delay = cx.random.span(Span::ZERO, ANSWER_DELAY);
            self.timers.start(EndedPriority, delay, cx);
        }
    }

    /// 8.11. Its step 3 would list the running priority as ended, so we leave that out.
    pub(super) fn on_priority_ended(&mut self, heard: Priority, cx: &mut Context) {
        self.timers.stop(EndedPriority);
        if heard.id != self.current_id() {
            self.list_priority_as_ended();
            self.adopt(heard, cx);
        }
    }
}
