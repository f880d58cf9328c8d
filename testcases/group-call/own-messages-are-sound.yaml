format: 1
id: group-call/own-messages-are-sound
title: What the device sends as originator and as member passes the checks on every message
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements:
  [monp-well-formed, monp-destination, monp-ttl, monp-ttl-assumed, monp-legal-values, iei-hexadecimal,
   sdp-readable, sdp-rfc-form, sdp-anonymous, sdp-group-address, sdp-media, sdp-control-channel, sdp-video-label]
steps:
  - use: originate-call
  - use: check-call
