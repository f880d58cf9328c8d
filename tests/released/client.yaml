# An MCPTT client on this host. The tester is its server, on UDP and TCP port 5060.
format: 1
name: Reference client
profile: mcptt-on-network
supports: [on-network]
address: 127.0.0.2
user_id: sip:alice@example.org
tester: { address: 127.0.0.1 }
group: { id: "sip:fire@example.org" }      # a prearranged group
sip:
  chat_group: sip:chat@example.org         # without it the chat cases are skipped
  psi: sip:mcptt@example.org               # the Request-URI of an INVITE; optional
  resource_priority: { normal: mcpttp.0, imminent_peril: mcpttp.8, emergency: mcpttp.15 }
  registers: true                          # the first case waits for a REGISTER
  transport: udp                           # what `mcxtest ue` uses; the tester takes either
control: { tcp: "127.0.0.2:18810" }
