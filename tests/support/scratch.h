#ifndef SCRATCH_H
#define SCRATCH_H

/* Moves into a new, empty folder, which is removed when this process exits. */
void enter_scratch_folder(void);

#endif
