# What mcxtest needs to know about the device. As it stands, this file describes the reference UE on
# this host, so `mcxtest ue --device device.yaml` can stand in until the real device is set up.
format: 1
name: My handset
profile: mcptt                       # the edition it implements: mcptt, mcptt-priority-id, ...
release: 18
supports: [group-call, call-type]    # leave this out if it has every off-network area

address: 127.0.0.2                   # where the device's datagrams come from
user_id: sip:device@example.org
tester: { address: 127.0.0.1 }       # this host's address on the same link; it picks the interface
group: { id: "sip:fire@example.org", address: 239.255.0.9 }

# The values configured in the device. One that is left out has the specification's default.
timers:
  TFG1: 150ms
  TFG5: 30s
  MaxDuration: 10min                 # these three have no default
  EmergencyCallCancel: 2min
  ImminentPerilCallCancel: 2min
counters: { CFG11: 5 }
user_ack_required: false             # whether its user has to accept an incoming call

timing:
  allowance: 5ms                     # for link delay and processing; or ts-36.508

# How the tester presses the device's buttons. Keep one of these.
control: { tcp: "127.0.0.2:18810" }
# control: manual                    # an operator is asked
# control: { command: [python3, adapter.py, actions.json] }

# Optional, for the report.
# report:
#   laboratory: name and address
#   customer: name and contact
#   model: model name
#   software: version
#   serial: serial number
