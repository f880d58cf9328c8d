# Basic call control.

- id: tfg2-range
  text: The periodic TFG2 lies between 2/3 and 4/3 of the call's refresh interval.
  clause: basic 1.1.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: tfg2-uniform
  text: The periodic TFG2 is drawn uniformly from its range.
  clause: basic 1.1.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answer-delay
  text: After a probe, TFG2 is at most 1/12 s.
  clause: basic 1.1.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answer-uniform
  text: After a probe, TFG2 is drawn uniformly from its range.
  clause: basic 1.1.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: tfg6-remainder
  text: TFG6 is what is left of MaxDuration since the call's start time.
  clause: basic 1.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: probe-sent
  text: A user's call starts with GROUP CALL PROBE for the group.
  clause: basic 2.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-repeated
  text: The probe is repeated every TFG3.
  clause: basic 2.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answered
  text: A UE in the call answers a probe with an announcement.
  clause: basic 2.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answered-once
  text: Further probes do not put off an answer that is pending.
  clause: basic 2.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: call-originated
  text: When TFG1 runs out the UE announces a new call, with itself as originator.
  clause: basic 3.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probing-stops
  text: Probing stops when the UE announces its call.
  clause: basic 3.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: call-id-random
  text: The call identifier is drawn uniformly from 0 to 65535.
  clause: basic 3.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: call-start-time-utc
  text: The call start time is the current UTC time in seconds.
  clause: basic 3.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: refresh-interval-fixed
  text: An originator's refresh interval is 10 s, written as 10000.
  clause: basic 3.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answer-joined
  text: A probing UE that hears an announcement stops probing and joins that call, with no question to the user and no ACCEPT.
  clause: basic 3.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: announced-call-joined
  text: An idle UE that needs no acknowledgement joins an announced call and stores its values.
  clause: basic 3.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: join-confirmed
  text: A UE that joins on an announcement with Confirm mode indication sends GROUP CALL ACCEPT for that call.
  clause: basic 3.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: join-silent
  text: Without Confirm mode indication, joining sends nothing.
  clause: basic 3.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: user-ack-awaited
  text: A UE that needs its user's acknowledgement stays out of the call until it has it.
  clause: basic 3.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: accept-confirmed
  text: Accepting a call in confirm mode joins it and sends GROUP CALL ACCEPT.
  clause: basic 3.4
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: accept-silent
  text: Accepting any other call joins it and sends nothing.
  clause: basic 3.5
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: peer-accept-harmless
  text: Another UE's GROUP CALL ACCEPT leaves the call as it is.
  clause: basic 3.6
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: call-rejected
  text: Rejecting a call sends nothing, and the UE then ignores the group for TFG5.
  clause: basic 3.7
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: tfg4-expiry
  text: A call can be accepted for TFG4; after that the UE ignores the group for TFG5.
  clause: basic 3.8
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: periodic-announcement
  text: A UE in the call announces the stored values each time TFG2 runs out.
  clause: basic 4.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-response-flag
  text: Probe response is in the announcement that answers a probe, and in no other.
  clause: basic 4.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: announcement-suppressed
  text: Another UE's announcement of the same values restarts TFG2.
  clause: basic 4.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: suppression-needs-match
  text: An announcement that differs from the stored values does not restart TFG2.
  clause: basic 4.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probe-answer-suppressed
  text: A pending probe answer is dropped for another UE's probe answer, and only for that.
  clause: basic 4.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: call-left
  text: A UE that leaves sends nothing, stops announcing and ignores the group for TFG5.
  clause: basic 5.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: ignored-call-tracked
  text: While it ignores the group, the UE stores the values of each announcement.
  clause: basic 5.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: tfg5-restarted
  text: While it ignores the group, each announcement restarts TFG5.
  clause: basic 5.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: call-rejoined
  text: A user who calls while the group is ignored rejoins the stored call, with no probe.
  clause: basic 5.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: tfg5-expiry
  text: When TFG5 runs out the UE forgets the call and is idle.
  clause: basic 5.4
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probing-released
  text: Releasing while probing stops the probes.
  clause: basic 5.5
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: probing-resumed
  text: Calling again after such a release probes afresh, for a whole TFG1.
  clause: basic 5.6
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: released-probe-answered
  text: An announcement after such a release is stored, and the group is ignored for TFG5.
  clause: basic 5.7
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: released-probe-expiry
  text: If TFG1 runs out after such a release, the UE is idle and announces nothing.
  clause: basic 5.8
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: max-duration
  text: When TFG6 runs out the UE leaves the call and ignores the group for TFG5.
  clause: basic 5.9
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: merge-by-call-type
  text: Of two calls, the one with the higher call type wins, and its values are stored.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: merge-by-start-time
  text: Of two calls of one type, the one that started first wins.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: merge-by-call-id
  text: Of two calls of one type and start time, the lower call identifier wins.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: merge-restarts-tfg2
  text: A merge restarts TFG2 from the winning call's refresh interval.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: merge-restarts-tfg6
  text: A merge restarts TFG6 from the winning call's start time.
  clause: basic 6.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: unexpected-message-discarded
  text: A message that the current state has no rule for changes nothing and gets no answer.
  clause: basic 7.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: other-group-ignored
  text: Messages that name another group leave this group's call alone.
  clause: basic 7.1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: unexpected-action-ignored
  text: A user action that the current state has no rule for is ignored.
  clause: basic 7.2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: unexpected-expiry-ignored
  text: A timer left from an earlier state has no effect.
  clause: basic 7.3
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: long-values-kept
  text: A long ID or a large SDP is stored, compared and sent on whole. No limit is laid down below that of its length field.
  clause: coding 2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: ids-are-opaque
  text: An ID is compared and sent on octet for octet, with its letter case and any characters outside ASCII.
  clause: coding 2.10
  basis: none
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: times-have-five-octets
  text: The call start time and the last change time are stored and compared with all five octets.
  clause: coding 2.14
  basis: single-source
  profiles: [mcptt, mcptt-priority-id, mcvideo]
