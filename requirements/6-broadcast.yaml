# Broadcast.

- id: broadcast-sent
  text: A user's broadcast sends GROUP CALL BROADCAST with that user as originator.
  clause: broadcast 1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: broadcast-id-random
  text: Its identifier is drawn uniformly from 0 to 65535.
  clause: broadcast 1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcvideo]

- id: broadcast-unanswered
  text: A receiver sends no MONP message, whatever its user does.
  clause: broadcast 2
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-occupies
  text: A UE that is receiving, is asking about or has left a broadcast starts none of its own in that group.
  clause: broadcast 2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-question-expires
  text: From Release 16, a broadcast that the user leaves unanswered for TFB3 is ignored for TFB1.
  clause: broadcast 5
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-ended
  text: The originator's release sends one BROADCAST END and stops the repeats.
  clause: broadcast 7
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-end-obeyed
  text: BROADCAST END frees a receiver, whether it listened or not.
  clause: broadcast 8
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-end-frees-question
  text: From Release 16, it also frees a UE whose user has not answered.
  clause: broadcast 13
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-repeated
  text: The same GROUP CALL BROADCAST is repeated every TFB2.
  clause: broadcast 9
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-keeps-tfb1
  text: A repeat restarts TFB1 at a UE that ignores the call, and from Release 16 at one that listens.
  clause: broadcast 10
  basis: single-source
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-times-out
  text: When TFB1 runs out the broadcast is over, for originator and receiver alike.
  clause: broadcast 11
  basis: corroborated
  profiles: [mcptt, mcptt-priority-id]

- id: broadcast-timeout-sends-end
  text: From Release 16, the originator then sends BROADCAST END.
  clause: broadcast 11
  basis: single-source
  profiles: [mcptt]
