members: [alice]
owners: [alice]
