members: [hr, engineers]
