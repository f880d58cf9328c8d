# Priority identifiers.

- id: priority-id-present
  text: An announcement has a Priority ID exactly when its call type is not basic.
  clause: basic 4.1
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-id-random
  text: Each priority that the UE raises gets an identifier drawn uniformly from 0 to 65535.
  clause: type 7.1
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-id-stored
  text: The UE stores the Priority ID along with each raised call type it adopts.
  clause: type 5
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-id-in-end
  text: An END message carries the identifier of the priority that it ends.
  clause: type 8.1
  basis: text
  profiles: [mcptt-priority-id]

- id: end-needs-current-id
  text: An END message with another Priority ID than the current one is discarded.
  clause: type 8.3
  basis: text
  profiles: [mcptt-priority-id]

- id: peril-ended-on-upgrade
  text: Upgrading an imminent peril sends one IMMINENT PERIL END, with the old values, before the announcement.
  clause: type 7.1
  basis: text
  profiles: [mcptt-priority-id]

- id: ended-priority-listed
  text: A priority that is ended or replaced goes on the list of ended priorities, and stays there.
  clause: type 8.3
  basis: text
  profiles: [mcptt-priority-id]

- id: ended-priority-not-revived
  text: An announcement of an ended priority does not change the call type.
  clause: type 7.2
  basis: text
  profiles: [mcptt-priority-id]

- id: ended-priority-reported
  text: An announcement of an ended priority is answered with PRIORITY ENDED, holding the stored values.
  clause: type 8.10
  basis: text
  profiles: [mcptt-priority-id]

- id: only-ended-priority-reported
  text: An announcement of a priority that has not ended gets no PRIORITY ENDED.
  clause: type 8.9
  basis: text
  profiles: [mcptt-priority-id]

- id: tfg14-range
  text: TFG14, the delay before PRIORITY ENDED, is at most 1/12 s.
  clause: 10.2.3.1.1
  basis: text
  profiles: [mcptt-priority-id]

- id: tfg14-uniform
  text: TFG14 is drawn uniformly from its range.
  clause: 10.2.3.1.1
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-ended-current-id
  text: The Priority ID in PRIORITY ENDED is the sender's current one, not the ended one.
  clause: 15.1.22
  basis: single-source
  profiles: [mcptt-priority-id]

- id: tfg14-cancelled
  text: Another UE's PRIORITY ENDED stops TFG14.
  clause: type 8.11
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-ended-adopted
  text: PRIORITY ENDED with another identifier ends the current priority, and its call type and last change are stored.
  clause: type 8.11
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-ended-same-id
  text: PRIORITY ENDED with the current identifier leaves the call type as it is.
  clause: type 8.11
  basis: text
  profiles: [mcptt-priority-id]

- id: priority-ended-id-stored
  text: The identifier in an adopted PRIORITY ENDED becomes the current one.
  clause: type 8.11
  basis: single-source
  profiles: [mcptt-priority-id]

- id: merge-adopts-priority-id
  text: A merge takes the winning call's Priority ID.
  clause: type 9
  basis: single-source
  profiles: [mcptt-priority-id]
