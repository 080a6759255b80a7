#ifndef CLI_UTF8_H
#define CLI_UTF8_H

/* The bytes of the UTF-8 character that starts here, or 0 if it is malformed. */
int utf8_length(const unsigned char *text);

#endif
