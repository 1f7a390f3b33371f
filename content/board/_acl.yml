read: [board]
write: [board]
