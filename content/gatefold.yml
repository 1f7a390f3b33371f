title: Larkspur Handbook
admins: [root]
layout: docs
titles: heading
timezone: Europe/London

# The build stops at any front matter key or block that Gatefold does not know.
strict: true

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
