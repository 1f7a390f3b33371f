members: [hr, engineers, board]
