sources += files('access.c', 'catalogue.c', 'contents.c', 'drop.c', 'vectors.c')
