format: 1
id: on-network/peril-by-another
title: The re-INVITEs that tell of another user's imminent peril and its end are accepted
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-accepts-change]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
steps:
  - use: sip-tell
    with: { imminentperil_ind: true, priority: $imminent_peril_priority }
  - use: sip-tell
    with: { imminentperil_ind: false, priority: $normal_priority }
