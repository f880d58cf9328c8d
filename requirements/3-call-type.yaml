# Call type control.

- id: emergency-time-remainder
  text: TFG13 is what is left of EmergencyCallCancel since the last change time.
  clause: type 1.1
  basis: text
  profiles: [mcptt, mcvideo]

- id: peril-time-remainder
  text: TFG14 is what is left of ImminentPerilCallCancel since the last change time.
  clause: type 1.2
  basis: text
  profiles: [mcptt, mcvideo]

- id: initial-call-type
  text: A new call has the type the user chose, with that user and that moment as its last change.
  clause: type 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answer-type-adopted
  text: A probing UE takes the call type and last change of an answer whose type is no lower than it chose.
  clause: type 3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answer-starts-timer
  text: A raised call type taken from an answer to a probe starts its downgrade timer.
  clause: type 3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: pending-type-stored
  text: A call that waits for the user keeps the announced call type and last change.
  clause: type 4
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: joined-type-adopted
  text: A UE that joins at once takes the announced call type and last change.
  clause: type 5
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: downgrade-timer-started
  text: The downgrade timer starts when a raised call is originated or accepted.
  clause: type 6
  basis: text
  profiles: [mcptt, mcvideo]

- id: upgrade-announced
  text: An upgrade is announced at once, with the new type, the current time and the upgrading user.
  clause: type 7.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: upgrade-starts-timer
  text: An upgrade starts the downgrade timer of the new type.
  clause: type 7.1
  basis: text
  profiles: [mcptt, mcvideo]

- id: same-user-change-adopted
  text: A later change by the stored user is adopted, whatever its call type.
  clause: type 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: older-change-ignored
  text: A change by the stored user that is not later is ignored.
  clause: type 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: other-user-same-type
  text: Another user's change to the stored type is adopted if it is later, and only then.
  clause: type 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: other-user-upgrade-adopted
  text: Another user's change to a higher type is adopted, whatever its time.
  clause: type 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: other-user-lower-ignored
  text: Another user's announcement does not turn an emergency into an imminent peril.
  clause: type 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: other-user-basic-ignored
  text: Another user's announcement of a basic call does not end a raised call type.
  clause: type 7.2
  basis: text
  profiles: [mcptt-priority-id, mcptt-draft]

- id: other-user-basic-adopted
  text: From Release 16, another user's announcement of a basic call ends a raised call type.
  clause: type 7.2
  basis: single-source
  profiles: [mcptt]

- id: adopted-change-starts-timer
  text: A raised call type taken from an announcement starts its downgrade timer.
  clause: type 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: emergency-end-sent
  text: Ending an emergency makes the call basic and sends EMERGENCY END with the call's values, the current time and the user.
  clause: type 8.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: emergency-end-repeated
  text: EMERGENCY END is sent CFG11 times in all, TFG11 apart.
  clause: type 8.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: emergency-end-obeyed
  text: EMERGENCY END makes an emergency call basic, with the message's change time and user.
  clause: type 8.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: peril-end-sent
  text: Ending an imminent peril makes the call basic and sends IMMINENT PERIL END with the call's values, the current time and the user.
  clause: type 8.4
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: peril-end-repeated
  text: IMMINENT PERIL END is sent CFG12 times in all, TFG12 apart.
  clause: type 8.5
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: peril-end-obeyed
  text: IMMINENT PERIL END makes an imminent peril call basic, with the message's change time and user.
  clause: type 8.6
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: emergency-times-out
  text: When TFG13 runs out the call silently becomes basic, changed now by its originator.
  clause: type 8.8
  basis: text
  profiles: [mcptt, mcvideo]

- id: peril-times-out
  text: When TFG14 runs out the call silently becomes basic, changed now by its originator.
  clause: type 8.9
  basis: text
  profiles: [mcptt, mcvideo]

- id: priority-kept-alive
  text: An announcement that names the stored last changing user restarts the downgrade timer; no other does.
  clause: type 8.7
  basis: text
  profiles: [mcptt-priority-id, mcptt-draft]

- id: priority-times-out
  text: When the downgrade timer runs out the call silently becomes basic, changed now by its originator.
  clause: type 8.8
  basis: text
  profiles: [mcptt-priority-id, mcptt-draft]

- id: merge-adopts-type
  text: A merge takes the winning call's type and last change.
  clause: type 9
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: merge-starts-timer
  text: A merge into a raised call starts that type's downgrade timer, unless it is running.
  clause: type 9
  basis: corroborated
  profiles: [mcptt]

- id: call-type-released
  text: Nothing of a released call's type carries over to the next call.
  clause: type 10
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: unexpected-end-discarded
  text: An END message for a type that the call does not have is discarded.
  clause: type 12.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: other-groups-end-ignored
  text: An END message with another group ID and another call identifier is discarded.
  clause: type 8.3
  basis: single-source
  profiles: [mcptt, mcptt-draft, mcvideo]

- id: unexpected-change-ignored
  text: Downgrading a basic call, or upgrading to a type that is no higher, is ignored.
  clause: type 12.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: end-repeats-stop
  text: END is not repeated once the call is raised again or left.
  clause: type 12.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: peril-downgrade-needs-right
  text: A user who neither raised an imminent peril nor is authorised cannot end it.
  clause: type 8.4
  basis: single-source
  profiles: [mcptt, mcvideo]

- id: downgrade-needs-right
  text: A user who neither raised an emergency nor is authorised cannot end it.
  clause: type 8.1
  basis: text
  profiles: [mcptt, mcvideo]

- id: groups-are-independent
  text: Each group has machines of its own.
  clause: basic 3.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
