title: Larkspur Handbook
admins: [root]

# The rule for any page that has no nearer one.
acl:
  read: [staff]
  write: [staff]

acls:
  shared-with-contractors:
    read: [inherit, contractors]

paths:
  "Incident-*":
    read: [engineers]
    write: [engineers]
