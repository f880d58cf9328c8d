# Every message.

- id: monp-destination
  text: Messages go to the group's multicast address, or in a private call to the other user's, on the MONP port.
  clause: common 1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: monp-ttl
  text: The IP time-to-live is 255.
  clause: common 1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: monp-ttl-assumed
  text: The same holds for the IPv6 hop limit, and for broadcasts and alerts.
  clause: common 1
  basis: none
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: monp-well-formed
  text: A datagram holds one whole message, laid out as its table says.
  clause: coding 1
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: monp-legal-values
  text: Each IE holds a value that its message can have.
  clause: coding 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: iei-hexadecimal
  text: The IEIs in the tables are hexadecimal.
  clause: coding 1.3
  basis: single-source
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: unknown-ie-skipped
  text: Unknown and out-of-order optional IEs do not stop a message from being handled.
  clause: I.2.2.7
  basis: single-source
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: malformed-discarded
  text: A message that is cut short or has a reserved value is discarded.
  clause: I.2.2
  basis: none
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-readable
  text: The SDP is made of `x=value` lines.
  clause: common 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-rfc-form
  text: The SDP opens with `v=0`, has a `t=` line and ends its lines with CRLF.
  clause: common 2
  basis: none
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-anonymous
  text: The SDP's user name and session name are a dash.
  clause: common 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-group-address
  text: The session-level `c=` line names the group's multicast address and its IP version.
  clause: common 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-media
  text: The SDP has the service's RTP/AVP media and no others, each with its label and a codec attribute.
  clause: common 2
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-control-channel
  text: The SDP has one application section for floor or transmission control, with its `a=fmtp`.
  clause: common 2
  basis: single-source
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]

- id: sdp-video-label
  text: The video section is labelled `video component of MCVideo` or `video`.
  clause: common 2
  basis: none
  profiles: [mcvideo]

# No case cites this one: the tester checks it in every case.

- id: keeps-running
  text: The device goes on reacting, whatever it receives and whatever its user does.
  clause: all
  basis: text
  profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo, mcptt-on-network]
