public_sources += files('basics.c', 'motion_text.c', 'node_pairs.c', 'twin_faces.c', 'values.c', 'welded.c',
                        '../common/periodic.c')
