# Emergency alert.

- id: alert-sent
  text: Raising an alert sends GROUP EMERGENCY ALERT with the user as originator.
  clause: alert 1
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: alert-needs-right
  text: A user who is not authorised can neither raise nor cancel an alert.
  clause: alert 1
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: alert-repeated
  text: The alert is repeated every TFE2, acknowledged or not.
  clause: alert 2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: alert-acked
  text: The first alert of each user is acknowledged, with that user as originator.
  clause: alert 3
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: alert-acked-once
  text: A repeat within TFE1 is not acknowledged, and restarts TFE1.
  clause: alert 4
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: alert-cancelled
  text: Cancelling sends one ALERT CANCEL and stops the repeats.
  clause: alert 5
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: alert-cancel-acked
  text: A listed user's cancel is acknowledged, and that user is forgotten.
  clause: alert 6
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: alert-forgotten
  text: After TFE1 a user's alert is forgotten, so the next is acknowledged.
  clause: alert 7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: alert-unexpected-ignored
  text: A cancel for an unlisted user, and either acknowledgement, get no answer.
  clause: alert 6
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: alert-makes-emergency
  text: While the user's alert stands, a new group call is an emergency; after it, it is not.
  clause: type 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: alert-per-group
  text: Each of the UE's groups has an alert and a list of its own, and an alert in any other group gets no answer.
  clause: 12.2.2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: alert-state-per-group
  text: The user's alert makes an emergency of new calls in its own group only, and otherwise the two leave each other alone.
  clause: type 2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]
