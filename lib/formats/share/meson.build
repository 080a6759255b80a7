sources += files('arrays.c', 'faces.c', 'fallback.c', 'pack.c', 'received.c', 'share.c')
