format: 1
id: on-network/upgrade-refused
title: After a refused upgrade the call goes on, and the user can ask again
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-survives-refusal]
variations:
  - { name: prearranged, target: $group, kind: emergency, emergency: false, peril: default }
  - { name: chat, target: $chat_group, kind: emergency, emergency: false, peril: default }
  - { name: prearranged-peril, target: $group, kind: imminent_peril, emergency: default, peril: false }
  - { name: chat-peril, target: $chat_group, kind: imminent_peril, emergency: default, peril: false }
preamble:
  - use: sip-call
    with: { target: $target }
  - user: upgrade
    call_type: $kind
  - expect: RE-INVITE
steps:
  - send: SIP RESPONSE
    ies: { status: 403, emergency_ind: $emergency, alert_ind: $emergency, imminentperil_ind: $peril }
  - use: sip-refused
  - user: upgrade
    call_type: $kind
  - expect: RE-INVITE
    ies: { body_parts: application/vnd.3gpp.mcptt-info+xml }
  - use: sip-grant
