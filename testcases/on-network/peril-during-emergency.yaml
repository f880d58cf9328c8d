format: 1
id: on-network/peril-during-emergency
title: When an imminent peril call meets an emergency, the INFO that says so is answered
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-answers-info]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - user: start_group_call
    group: $target
    call_type: imminent_peril
  - expect: INVITE
    ies: { imminentperil_ind: true }
  - use: sip-grant
    with: { warning: 149 }
steps:
  - send: INFO
    ies: { emergency_ind: true, imminentperil_ind: false }
  - expect: SIP RESPONSE
    ies: { status: 200 }
