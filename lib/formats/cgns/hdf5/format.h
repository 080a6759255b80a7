/* The part of the HDF5 file format that CGNS uses.
 *
 * CGNS makes a group with four attributes for each node, and the HDF5 library takes a hundred times
 * longer over one than its bytes need. It also stamps them with the time, and trusts what it reads.
 * So this folder writes the container itself, and reads its common forms with every byte checked.
 * Numbers in its structures are little-endian, and addresses have 8 bytes. */
#ifndef BMI_HDF5_FORMAT_H
#define BMI_HDF5_FORMAT_H

#include <stddef.h>
#include <stdint.h>

#define BMI_HDF5_SIGNATURE "\211HDF\r\n\032\n"
#define BMI_HDF5_NOWHERE UINT64_MAX

/* The dataset, in a node's group, that holds the node's data. */
#define BMI_HDF5_DATA " data"

/* The kinds of message in an object's header. */
enum {
    BMI_HDF5_DATASPACE = 0x01,
    BMI_HDF5_LINK_INFO = 0x02,
    BMI_HDF5_DATATYPE = 0x03,
    BMI_HDF5_FILL_VALUE = 0x05,
    BMI_HDF5_LINK = 0x06,
    BMI_HDF5_EXTERNAL_DATA = 0x07,
    BMI_HDF5_LAYOUT = 0x08,
    BMI_HDF5_GROUP_INFO = 0x0a,
    BMI_HDF5_ATTRIBUTE = 0x0c,
    BMI_HDF5_CONTINUATION = 0x10,
    BMI_HDF5_SYMBOL_TABLE = 0x11,
    BMI_HDF5_ATTRIBUTE_INFO = 0x15
};

enum { BMI_HDF5_INTEGER = 0, BMI_HDF5_REAL = 1, BMI_HDF5_STRING = 3 }; /* classes of datatype */
enum { BMI_HDF5_COMPACT = 0, BMI_HDF5_CONTIGUOUS = 1 };                /* classes of layout */

/* A large group keeps its links in a heap, and B-trees of these types lead to them. */
enum { BMI_HDF5_BY_NAME = 5, BMI_HDF5_BY_ORDER = 6 };

enum {
    BMI_HDF5_CHECKSUM_BYTES = 4,
    BMI_HDF5_HEAP_ID_BYTES = 7,    /* a zero, the offset in 4 bytes, and the length in 2 */
    BMI_HDF5_HEAP_BITS = 32,       /* of an offset in the heap */
    BMI_HDF5_HEAP_BLOCK_HEAD = 17, /* before the checksum or the children of a heap's block */
    BMI_HDF5_TREE_NODE_FRAME = 10  /* the head and the checksum of a B-tree's node */
};

/* Bob Jenkins's lookup3, which the format prescribes for checksums and for names. */
uint32_t bmi_hdf5_checksum(const void *bytes, size_t size);

/* The bytes that a B-tree spends on a count of at most `most`. */
static inline int bmi_hdf5_count_width(uint64_t most)
{
    int width = 1;
    while (most >>= 8) {
        width++;
    }
    return width;
}

#endif
